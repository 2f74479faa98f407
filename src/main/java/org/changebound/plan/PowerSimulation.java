package org.changebound.plan;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.TrialLoop;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.measure.WeightedMean;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * How {@code segment}, with no background, does on simulated measurements, without being told the
 * rates.
 *
 * @param bin the width of the rows that it was given
 * @param watched the time that they span, around the change; less than the duration if that is long
 * @param lowered whether the rates were too high for segment, so that lower ones stood in
 * @param found the share of trials in which it reported a change
 * @param error95 the error that 95% of those stay within; null if they are too few
 */
public record PowerSimulation(
    int trials,
    long seed,
    double bin,
    double watched,
    boolean lowered,
    Estimate found,
    @Nullable Estimate error95) {
  private static final int TRIALS = 1000;
  private static final int LEAST_ROWS = 120;
  private static final int MOST_ROWS = 400;
  private static final double ROWS_PER_RMSE = 6;
  // With fewer finds, the 95% quantile of their errors has no upper confidence limit.
  private static final int LEAST_FINDS = 72;
  // Just under segment's limit.
  private static final double MOST_COUNTS = 0.999e12;

  /** A value with its 95% interval. */
  public record Estimate(double value, double low, double high) {}

  static PowerSimulation of(PlannedMeasurement asked, double leastRmse, long seed) {
    double bin = rowWidth(asked, leastRmse);
    long rows = PlannedMeasurement.wholeBins(asked.duration(), bin);
    double watched = (double) Math.min(rows, MOST_ROWS) * bin;
    boolean lowered = Math.max(asked.before(), asked.after()) * watched > MOST_COUNTS;
    PlannedMeasurement measurement = lowered ? atMost(MOST_COUNTS / watched, asked) : asked;
    var scenario =
        new BinnedChange(
            measurement.before(), measurement.after(), bin, rows, (int) Math.min(rows, MOST_ROWS));
    double[] errors =
        IntStream.range(0, TRIALS)
            .parallel()
            .mapToDouble(trial -> bin * error(scenario, seed, trial))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    ConfidenceInterval share =
        new WilsonScoreInterval().createInterval(TRIALS, errors.length, 0.95);
    double low = errors.length == 0 ? 0 : share.getLowerBound();
    double high = errors.length == TRIALS ? 1 : share.getUpperBound();
    var found = new Estimate((double) errors.length / TRIALS, low, high);
    boolean enough = measurement.hasChange() && errors.length >= LEAST_FINDS;
    return new PowerSimulation(
        TRIALS, seed, bin, watched, lowered, found, enough ? quantile(errors) : null);
  }

  /**
   * Lowers both rates' square roots equally, which keeps the step's size in standard deviations.
   */
  private static PlannedMeasurement atMost(double rate, PlannedMeasurement measurement) {
    double drop = Math.sqrt(Math.max(measurement.before(), measurement.after())) - Math.sqrt(rate);
    double before = Math.max(Math.sqrt(measurement.before()) - drop, 0);
    double after = Math.max(Math.sqrt(measurement.after()) - drop, 0);
    return new PlannedMeasurement(
        before * before, after * after, measurement.duration(), measurement.bin(), null);
  }

  /** The user's bins if they are few; otherwise the widest that are small beside the RMSE. */
  private static double rowWidth(PlannedMeasurement measurement, double leastRmse) {
    double fine = Math.min(leastRmse / ROWS_PER_RMSE, measurement.duration() / LEAST_ROWS);
    Double bin = measurement.bin();
    if (bin == null) {
      return measurement.duration() / Math.ceil(measurement.duration() / fine);
    }
    return PlannedMeasurement.wholeBins(measurement.duration(), bin) <= MOST_ROWS
        ? bin
        : bin * Math.max(1, Math.floor(fine / bin));
  }

  /** In bins. A quantile needs each trial's own value, so each is tallied alone. */
  private static double error(Scenario scenario, long seed, int trial) {
    var estimator = new SegmentEstimator();
    var measure = new NearestChange();
    var plan =
        new TrialPlan(
            scenario,
            List.of(EstimatorSpec.plain(estimator.name(), true, false)),
            MeasureChoice.NONE,
            Sampling.PLAIN,
            Averaging.PLAIN,
            seed,
            TRIALS);
    return TrialLoop.tally(
            plan, plan.range(trial, 1, Generators.NONE), spec -> estimator, List.of(measure))
        .of(0)
        .of(measure.name())
        .mean(0)
        .map(WeightedMean::value)
        .orElse(Double.NaN);
  }

  /** The interval is from order statistics, so it holds whatever the errors' law. */
  private static Estimate quantile(double[] sorted) {
    var below = new BinomialDistribution(null, sorted.length, 0.95);
    return new Estimate(
        sorted[(int) Math.ceil(0.95 * sorted.length) - 1],
        sorted[below.inverseCumulativeProbability(0.025) - 1],
        sorted[Math.min(below.inverseCumulativeProbability(0.975), sorted.length - 1)]);
  }
}
