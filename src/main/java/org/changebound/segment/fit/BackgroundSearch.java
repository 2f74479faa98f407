package org.changebound.segment.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.laplace.LaplaceModel;
import org.changebound.segment.search.StepSearch;

/**
 * Finds the best steps on each background. Steps and a background can each stand in for the other,
 * so the search starts both from no steps and from known ones. Starts that are far behind the best
 * are not followed.
 */
final class BackgroundSearch {
  // How far behind the best a start may be, in log evidence, and still be searched from. Each
  // needless step of a start costs some weight, which dropping it wins back.
  private static final double BARE_REACH = 40;
  private static final double SEEDED_REACH = 15;
  private static final double REACH_PER_STEP = 3;
  // Past so many steps a search is dear, and is run only if the background adds something to them.
  private static final int MANY_STEPS = 25;
  private static final double ADDS_SOMETHING = 2;
  // Leads in log evidence of a fit with a season over one without, after the season's penalty.
  private static final double SEASON_CERTAIN = 15;
  private static final double SEASON_HOPELESS = -3;
  private static final int TUNING_ROUNDS = 3;
  private static final double SETTLED = 0.5;

  private record Family(LaplaceModel model, Background background) {}

  private final List<LaplaceFit> fits = new ArrayList<>();
  private final Map<Family, LaplaceFit> bareFits = new HashMap<>();
  private final LaplaceFit known;
  private final Predicate<LaplaceFit> allowed;

  /**
   * Nothing is searched yet.
   *
   * @param known a fit whose steps seed the others, most often that of the flat segments
   * @param allowed the fits that may be the answer, which are searched however poor they are
   */
  BackgroundSearch(LaplaceFit known, Predicate<LaplaceFit> allowed) {
    this.allowed = allowed;
    this.known = tuned(known);
    keep(this.known);
  }

  /** Each local optimum that was found, once. */
  List<LaplaceFit> fits() {
    return fits;
  }

  /** Every background, with a season too if there is one, and last the plain model once more. */
  void all(LaplaceModel plain, LaplaceModel seasonal) {
    if (!seasonal.hasSeason() && areStepsEnough(plain)) {
      return;
    }
    // A season usually wins clearly on both a trend and a drift, or loses on both.
    ToDoubleFunction<Background> lead =
        background -> bare(seasonal, background).logWeight() - bare(plain, background).logWeight();
    DoubleSummaryStatistics leads =
        Stream.of(Backgrounds.TREND, Backgrounds.DRIFT)
            .filter(background -> seasonal.hasSeason())
            .mapToDouble(lead)
            .summaryStatistics();
    if (leads.getMax() > SEASON_HOPELESS) {
      each(seasonal, Backgrounds.ALL);
    }
    // It may have won only by lending them the bend of one wave.
    if (leads.getCount() == 0
        || !(leads.getMin() > SEASON_CERTAIN
            && lead.applyAsDouble(Backgrounds.SMOOTH) > SEASON_CERTAIN)) {
      each(plain, Backgrounds.ALL);
    }
    // Tries the best steps on the plain model too, so that no background wins by a better search.
    int[] steps = best(fit -> true).orElse(known).steps();
    if (!Arrays.equals(steps, known.steps())) {
      keep(known.with(steps).retuned());
    }
  }

  void each(LaplaceModel model, List<Background> backgrounds) {
    // The fits without steps come first, as they show which starts are hopeless.
    backgrounds.forEach(background -> keep(bare(model, background)));
    backgrounds.forEach(background -> search(bare(model, background)));
  }

  /** Whether the many known steps already explain the series, so the long search is skipped. */
  private boolean areStepsEnough(LaplaceModel plain) {
    return known.steps().length > MANY_STEPS
        && allowed.test(known)
        && Stream.of(Backgrounds.SMOOTH, Backgrounds.DRIFT)
            .allMatch(
                background ->
                    isIdle(tuned(plain.start(background, known.noise().size(), known.lastRows()))))
        && behind(bare(plain, Backgrounds.wandering(Backgrounds.FLAT))) > BARE_REACH;
  }

  private LaplaceFit seeded(LaplaceFit bare, int[] steps) {
    return tuned(bare.with(bare.setting().withNoiseOf(known.setting()), steps));
  }

  private LaplaceFit bare(LaplaceModel model, Background background) {
    return bareFits.computeIfAbsent(
        new Family(model, background),
        family -> tuned(model.start(background, known.noise().size(), new int[0])));
  }

  private void search(LaplaceFit bare) {
    int[] bestSteps = best(fit -> true).orElse(known).steps();
    Stream<int[]> seeds =
        Stream.of(known.steps(), bestSteps).skip(Arrays.equals(bestSteps, known.steps()) ? 1 : 0);
    Stream<LaplaceFit> stepped =
        seeds.filter(steps -> steps.length > 0).map(steps -> seeded(bare, steps));
    List<LaplaceFit> starts =
        Stream.concat(Stream.of(bare), stepped)
            .sorted(Comparator.comparingDouble(start -> -CandidateFit.logEvidence(start)))
            .toList();
    starts.forEach(start -> keep(isWorthASearch(start) ? StepSearch.from(start) : start));
  }

  private boolean isWorthASearch(LaplaceFit start) {
    int steps = start.steps().length;
    return !isIdle(start)
        && behind(start) < (steps == 0 ? BARE_REACH : SEEDED_REACH + REACH_PER_STEP * steps);
  }

  private boolean isIdle(LaplaceFit fit) {
    return fit.steps().length > MANY_STEPS
        && Arrays.equals(fit.steps(), known.steps())
        && fit.logWeight() + fit.setting().background().cost(fit.prior().rows())
            < known.logWeight() + ADDS_SOMETHING;
  }

  /** How far a fit is behind the best; for a fit that the request allows, the best allowed. */
  private double behind(LaplaceFit fit) {
    return best(allowed.test(fit) ? allowed : other -> true)
            .map(CandidateFit::logEvidence)
            .orElse(Double.NEGATIVE_INFINITY)
        - CandidateFit.logEvidence(fit);
  }

  private Optional<LaplaceFit> best(Predicate<LaplaceFit> among) {
    return fits.stream().filter(among).max(Comparator.comparingDouble(CandidateFit::logEvidence));
  }

  private LaplaceFit tuned(LaplaceFit start) {
    LaplaceFit fit = start;
    double gain = Double.POSITIVE_INFINITY;
    // Each round gains less than the last, so a fit further behind than one gain cannot catch up.
    for (int round = 0;
        round < TUNING_ROUNDS && gain > SETTLED && behind(fit) < gain + BARE_REACH;
        round++) {
      double before = fit.logWeight();
      fit = fit.retuned();
      gain = fit.logWeight() - before;
    }
    return fit;
  }

  /** Of fits with one background and as many steps, only the best is kept. */
  private void keep(LaplaceFit fit) {
    Predicate<LaplaceFit> alike =
        other ->
            other.setting().background().equals(fit.setting().background())
                && other.hasSeason() == fit.hasSeason()
                && other.steps().length == fit.steps().length;
    if (Double.isFinite(fit.logWeight())
        && fits.stream().filter(alike).allMatch(other -> other.logWeight() < fit.logWeight())) {
      fits.removeIf(alike);
      fits.add(fit);
    }
  }
}
