package org.changebound.segment.search;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.segment.model.StepFit;

/**
 * Finds the steps on a background. Each round scans the fit once, and adds, moves and drops many
 * steps together, so the time is close to linear in the rows however many steps there are. It ends
 * at a local optimum.
 */
public final class StepSearch<F extends StepFit<F>> {
  private static final int MOST_ROUNDS = 60;
  // A smaller gain in log weight is within the error of a fit, or not worth another round.
  private static final double LEAST_GAIN = 0.02;
  private static final double WORTH_A_ROUND = 0.3;
  // Predicted gains can be off by this much, so an edit predicted to lose less is still tried.
  private static final double SLACK = 2;
  private static final int MOST_TRIED_ALONE = 4;
  // An edit may gain only once the background's smoothness is tuned again. So one that loses up to
  // this much is retuned before it is judged.
  private static final double RETUNED_WITHIN = 7;
  // Past these log odds, a step is certain enough that no fit without it is made.
  private static final double CERTAIN = 25;
  // Past this many cells times steps, one step hardly moves the hyperparameters.
  private static final double MOST_RETUNED = 1e5;

  private final Set<List<List<Integer>>> failed = new HashSet<>();
  private F fit;

  private StepSearch(F start) {
    fit = start;
  }

  public static <F extends StepFit<F>> F from(F start) {
    var search = new StepSearch<>(start);
    for (int round = 0;
        round < MOST_ROUNDS && Double.isFinite(search.fit.logWeight()) && search.improve(); ) {
      round++;
    }
    return search.fit;
  }

  /** Drops the weakest steps, or adds the likeliest, until there are so many. */
  public static <F extends StepFit<F>> F force(F start, int wanted) {
    F fit = start;
    while (fit.steps().length != wanted) {
      int excess = fit.steps().length - wanted;
      var proposals = new StepProposals(new StepScan(fit));
      Stream<StepEdit> edits =
          excess < 0
              ? Stream.concat(
                  proposals.additions(), excess < -1 ? proposals.bursts() : Stream.empty())
              : Stream.concat(proposals.drops(), proposals.pairDrops());
      ToDoubleFunction<StepEdit> lossPerStep =
          edit -> -edit.gain() / (edit.added().size() + edit.dropped().size());
      List<StepEdit> ranked = edits.sorted(Comparator.comparingDouble(lossPerStep)).toList();
      if (ranked.isEmpty()) {
        throw fit.prior().noRoom();
      }
      // A pair may be dropped where one step is too many; the best single one then comes back.
      fit =
          fit.with(
              StepEdit.apply(
                  StepEdit.apart(ranked, 0).stream().limit(Math.max(1, excess / 4)).toList(),
                  fit.steps()));
    }
    var search = new StepSearch<>(fit.retuned());
    for (int round = 0;
        round < MOST_ROUNDS
            && search.tryAll(new StepProposals(new StepScan(search.fit)).moves()); ) {
      round++;
    }
    return search.fit;
  }

  /**
   * The fit with only some of its steps, counted from 0. It stays as it is if it cannot do without
   * the others, as when one end of a burst would go alone.
   */
  public static <F extends StepFit<F>> F keeping(F fit, IntPredicate kept) {
    int[] steps =
        IntStream.range(0, fit.steps().length).filter(kept).map(k -> fit.steps()[k]).toArray();
    int dropped = fit.steps().length - steps.length;
    F fewer = dropped == 0 ? fit : fit.with(steps).retuned();
    return fewer.logWeight() > fit.logWeight() - RETUNED_WITHIN * dropped ? fewer : fit;
  }

  /** The fit with each step at the centre of its places, or as it is if those would crowd. */
  public static <F extends StepFit<F>> F centred(F fit) {
    var scan = new StepScan(fit);
    List<StepEdit> moves =
        IntStream.rangeClosed(1, fit.steps().length)
            .mapToObj(i -> StepEdit.move(fit.edge(i), scan.places(i).centre(), 0))
            .filter(move -> move.from() < move.to())
            .toList();
    F moved =
        moves.isEmpty()
            ? fit
            : fit.with(
                StepEdit.apply(StepEdit.apart(moves, fit.prior().shortest() - 1), fit.steps()));
    return Double.isFinite(moved.logWeight()) ? moved : fit;
  }

  /**
   * The log odds of each step against its best removal, alone or with a neighbour. A weak step's
   * are from fits without it, retuned.
   */
  public static <F extends StepFit<F>> double[] logOdds(F fit) {
    int steps = fit.steps().length;
    var proposals = new StepProposals(new StepScan(fit));
    boolean retune = (double) fit.cells() * steps <= MOST_RETUNED;
    ToDoubleFunction<StepEdit> loss =
        removal -> {
          if (!retune || removal.gain() < -CERTAIN) {
            return -removal.gain();
          }
          return fit.logWeight() - fit.with(removal.appliedTo(fit.steps())).retuned().logWeight();
        };
    double[] odds =
        IntStream.rangeClosed(1, steps).mapToObj(proposals::drop).mapToDouble(loss).toArray();
    for (int i = 1; i < steps; i++) {
      double ofPair = loss.applyAsDouble(proposals.pairDrop(i));
      odds[i - 1] = Math.min(odds[i - 1], ofPair);
      odds[i] = Math.min(odds[i], ofPair);
    }
    return odds;
  }

  private boolean improve() {
    var proposals = new StepProposals(new StepScan(fit));
    List<StepEdit> drops = Stream.concat(proposals.drops(), proposals.pairDrops()).toList();
    List<StepEdit> additions = proposals.additions().toList();
    if (tryAll(
            Stream.of(drops.stream(), additions.stream(), proposals.moves())
                .flatMap(edits -> edits))
        || tryAll(proposals.bursts())) {
      return true;
    }
    double before = fit.logWeight();
    fit = fit.retuned();
    return fit.logWeight() > before + WORTH_A_ROUND || tryRetuned(drops) || tryRetuned(additions);
  }

  /** Tries the edits all at once, then the better half, and so on; then the best few alone. */
  private boolean tryAll(Stream<StepEdit> proposed) {
    List<StepEdit> edits =
        proposed
            .filter(
                edit ->
                    edit.gain()
                            > (edit.dropped().size() == edit.added().size() ? LEAST_GAIN : -SLACK)
                        && !failed.contains(edit.deed()))
            .sorted(StepEdit.BEST_FIRST)
            .toList();
    int margin = fit.prior().shortest() - 1;
    List<StepEdit> together =
        StepEdit.apart(edits.stream().filter(edit -> edit.gain() > 0).toList(), margin);
    for (int many = together.size(); many > 1; many /= 2) {
      if (accept(fit.with(StepEdit.apply(together.subList(0, many), fit.steps())))) {
        return true;
      }
    }
    for (StepEdit edit : edits.subList(0, Math.min(edits.size(), MOST_TRIED_ALONE))) {
      if (accept(fit.with(edit.appliedTo(fit.steps())))) {
        return true;
      }
      failed.add(edit.deed());
    }
    return false;
  }

  private boolean tryRetuned(List<StepEdit> edits) {
    return edits.stream()
        .min(StepEdit.BEST_FIRST)
        .filter(edit -> edit.gain() > -RETUNED_WITHIN)
        .map(edit -> accept(fit.with(edit.appliedTo(fit.steps())).retuned()))
        .orElse(false);
  }

  private boolean accept(F tried) {
    boolean better = tried.logWeight() > fit.logWeight() + LEAST_GAIN;
    fit = better ? tried : fit;
    return better;
  }
}
