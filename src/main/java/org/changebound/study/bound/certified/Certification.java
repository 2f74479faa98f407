package org.changebound.study.bound.certified;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.changebound.model.Model;
import org.changebound.study.trial.Accuracy;

/**
 * One model's simulation so far. Batches are added in order, and nothing in them depends on the
 * budget, which only says where to stop. So a larger budget goes on from a smaller one's end, and
 * gives what a fresh run would. Budgets here are in core-seconds, at the price of {@link
 * Batch#trialSeconds}.
 */
public final class Certification {
  // Bounds the results that can wait behind a slow batch.
  private static final long MOST_BATCHES_AT_ONCE = 4096;

  private final Model model;
  private final double[] exact;
  private VarianceSums tally;
  private Epoch epoch;
  private double[] limits;

  /** The exact part of each parameter's error is added to what is simulated. */
  public Certification(Model model, double[] exact) {
    this.model = model;
    this.exact = exact;
    tally = VarianceSums.none(model.dimension());
    epoch = Epoch.first(model);
    limits = new double[model.dimension()];
  }

  /** All that a resumed run needs. The names are part of the stored format. */
  public Map<String, double[]> vectors() {
    Map<String, double[]> kept = new TreeMap<>();
    kept.put("trials", new double[] {(double) tally.trials()});
    kept.put("sums", tally.whole().sums());
    kept.put("squares", tally.whole().squares());
    kept.put("capped sums", tally.capped().sums());
    kept.put("capped squares", tally.capped().squares());
    // The format has two entries: the trials' price, and the least budget that reaches them.
    kept.put("seconds", new double[] {secondsFor(tally.trials()), secondsFor(tally.trials())});
    kept.put("shares", epoch.tuning().shares());
    kept.put("caps", epoch.tuning().caps());
    kept.put("urgency", epoch.tuning().urgency());
    kept.put("wave", new double[] {(double) epoch.batchSize(), (double) epoch.batchesLeft()});
    kept.put("credits", epoch.credits());
    kept.put("limits", limits);
    return kept;
  }

  /**
   * Goes on from earlier {@link #vectors}, unless there are none or they lie past the budget.
   * Trials that an earlier release priced otherwise are always kept.
   */
  public void resume(Map<String, double[]> kept, double budget) {
    Function<String, double[]> vector = name -> requireNonNull(kept.get(name));
    if (kept.isEmpty()) {
      return;
    }
    long trials = (long) vector.apply("trials")[0];
    if (secondsFor(trials) > budget && secondsFor(trials) == vector.apply("seconds")[0]) {
      return;
    }
    tally =
        new VarianceSums(
            trials,
            new Moments(vector.apply("sums"), vector.apply("squares")),
            new Moments(vector.apply("capped sums"), vector.apply("capped squares")));
    epoch =
        new Epoch(
            new ProposalTuning(
                vector.apply("shares"), vector.apply("caps"), vector.apply("urgency")),
            (long) vector.apply("wave")[0],
            (long) vector.apply("wave")[1],
            vector.apply("credits"));
    limits = vector.apply("limits");
  }

  public boolean wantsMore(double budget) {
    return tally.trials() == 0
        || (secondsFor(tally.trials() + epoch.batchSize()) <= budget
            && !certificates().stream().allMatch(Certificate::tight));
  }

  public Batch nextBatch() {
    return new Batch(model, epoch.tuning(), tally.trials(), epoch.batchSize());
  }

  /** A guess at the batches of this epoch that are still wanted. No result depends on it. */
  public long batchesWanted(double budget) {
    double trials =
        tally.trials() == 0
            ? Double.POSITIVE_INFINITY
            : (double) tally.trials() * (growthWanted(budget) - 1);
    long batches = Math.max(1, Math.round(trials / (double) epoch.batchSize()));
    return Math.min(batches, Math.min(epoch.batchesLeft(), MOST_BATCHES_AT_ONCE));
  }

  /** A guess at the share of its trials that have been run. */
  public double shareDone(double budget) {
    return tally.trials() == 0 ? 0 : 1 / Math.max(1, growthWanted(budget));
  }

  /** The trials that it looks like ending with, over those so far. */
  private double growthWanted(double budget) {
    double gap = certificates().stream().mapToDouble(Certificate::gap).max().orElseThrow();
    // A gap closes as one over the root of the trials.
    double factor = gap / Certificate.TIGHT_GAP * (gap / Certificate.TIGHT_GAP);
    return Math.min(factor, budget / secondsFor(tally.trials()));
  }

  /** Adds the result of {@link #nextBatch}. */
  public void add(Batch.Result batch) {

    tally = tally.plus(batch.tally());
    // A confidence sequence holds at all times at once, so its highest limit so far holds too.
    limits =
        IntStream.range(0, limits.length)
            .mapToDouble(i -> Math.max(limits[i], tally.lowerLimit(i, Certificate.DELTA)))
            .toArray();
    epoch = epoch.plus(batch);
    if (epoch.batchesLeft() == 0) {
      epoch =
          Epoch.after(
              model, tally.trials(), epoch.tuning().next(model, exact, tally, epoch.credits()));
    }
  }

  public long trials() {
    return tally.trials();
  }

  /** One for each parameter, once a batch has been added. */
  public List<Certificate> certificates() {
    return IntStream.range(0, limits.length).mapToObj(this::certificate).toList();
  }

  private Certificate certificate(int parameter) {
    if (model.tau() == 1) {
      // The prior fixes the changes, so nothing is left to simulate.
      return new Certificate(exact[parameter], exact[parameter], 0, false, true);
    }
    double n = (double) tally.trials();
    double floor = exact[parameter] + limits[parameter];
    double estimate = exact[parameter] + tally.whole().mean(parameter, tally.trials());
    double deviation = tally.whole().deviation(parameter, tally.trials());
    double spread = deviation / estimate;
    boolean few = estimate == 0 || n / (1 + spread * spread) < Accuracy.TRUSTED_ERRORS;
    return new Certificate(
        floor,
        estimate,
        deviation / Math.sqrt(n - 1),
        few,
        !few && Math.sqrt(estimate) <= (1 + Certificate.TIGHT_GAP) * Math.sqrt(floor));
  }

  private double secondsFor(long trials) {
    return (double) trials * Batch.trialSeconds(model);
  }
}
