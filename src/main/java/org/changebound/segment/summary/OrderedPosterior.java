package org.changebound.segment.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Exponentials;
import org.changebound.numeric.Ties;
import org.changebound.segment.series.Observations;

/** The exact posterior of the k-th change and the k-th rate, by forward and backward recursion. */
public final class OrderedPosterior {
  // The prior odds of each further change. They keep chance wiggles in flat data from counting.
  private static final double CHANGE_ODDS = 0.25;
  private static final double TAIL = ChangeLocation.TAIL;

  private final SegmentEvidence evidence;
  private final int rows;
  private final int longestStep;
  private final int changes;
  private final SortedMap<Integer, Double> numberOfChanges = new TreeMap<>();
  private final PrefixRecursion forward;
  private final PrefixRecursion backward;

  private OrderedPosterior(
      Observations data, SegmentPrior prior, int fewest, int most, DoubleConsumer progress) {
    rows = data.rows();
    longestStep = Objects.requireNonNullElse(prior.tau(), rows);
    evidence = new SegmentEvidence(data, prior, most > 1);
    forward =
        new PrefixRecursion(
            evidence, most, longestStep, false, done -> progress.accept(0.4 * done));
    IntToDoubleFunction logWeight =
        k -> forward.logMass[k][rows] + prior.logPlacement(rows, k) + k * FastMath.log(CHANGE_ODDS);
    double[] posterior =
        normalised(IntStream.rangeClosed(fewest, most).mapToDouble(logWeight).toArray());
    int likeliest = 0;
    for (int i = 0; i < posterior.length; i++) {
      numberOfChanges.put(fewest + i, posterior[i]);
      likeliest = posterior[i] > posterior[likeliest] ? i : likeliest;
    }
    changes = fewest + likeliest;
    var reversed = new SegmentEvidence(data.reversed(), prior, changes > 1);
    backward =
        new PrefixRecursion(
            reversed, changes, longestStep, true, done -> progress.accept(0.4 + 0.6 * done));
  }

  /** Segments with a number of changes from fewest to most, which must fit the prior's room. */
  public static Segmentation segment(
      Observations data, SegmentPrior prior, int fewest, int most, DoubleConsumer progress) {
    return new OrderedPosterior(data, prior, fewest, most, progress).summarise();
  }

  private Segmentation summarise() {
    List<ChangeLocation> found = new ArrayList<>();
    List<Segmentation.Rate> rates = new ArrayList<>();
    double[] anyChange = new double[rows];
    double[] starts = {1};
    int mapStart = 0;
    for (int k = 0; k < changes; k++) {
      rates.add(rate(k, starts));
      double[] ends = marginal(k);
      mapStart = bestEnd(k, mapStart);
      found.add(change(mapStart, ends));
      for (int t = 1; t < rows; t++) {
        anyChange[t - 1] += ends[t];
      }
      starts = ends;
    }
    rates.add(rate(changes, starts));
    return new Segmentation(numberOfChanges, found, rates, anyChange);
  }

  /** The probability that segment k ends with each row. */
  private double[] marginal(int k) {
    double[] logs = new double[rows];
    Arrays.setAll(logs, t -> forward.logMass[k][t] + backward.logMass[changes - 1 - k][rows - t]);
    return normalised(logs);
  }

  /** For each end of segment k after a start, its mass times that of the rest of the series. */
  private double[] logEnds(int k, int start, double[][] rest) {
    double[] logs = new double[Math.min(longestStep, rows - 1 - start)];
    Arrays.setAll(
        logs,
        i -> evidence.logMass(start, start + 1 + i) + rest[changes - 1 - k][rows - start - 1 - i]);
    return logs;
  }

  private int bestEnd(int k, int start) {
    double[] logs = logEnds(k, start, backward.logBest);
    double tied = Ties.threshold(Arrays.stream(logs).max().orElseThrow(), evidence.totalCount());
    return start
        + 1
        + IntStream.range(0, logs.length).filter(i -> logs[i] >= tied).findFirst().orElseThrow();
  }

  private static ChangeLocation change(int lastRow, double[] probability) {
    double offset = 0;
    double below = 0;
    int low = 0;
    int high = 0;
    for (int t = 1; t < probability.length; t++) {
      offset += probability[t] * (t - lastRow);
      low = below < TAIL ? t : low;
      high = below < 1 - TAIL ? t : high;
      below += probability[t];
    }
    return new ChangeLocation(lastRow, probability[lastRow], lastRow + offset, low, high);
  }

  private Segmentation.Rate rate(int k, double[] starts) {
    double mean = 0;
    for (int start = 0; start < starts.length; start++) {
      mean += starts[start] * backward.meanRate[changes - k][rows - start];
    }
    RateMixture mixture =
        k == changes
            ? RateMixture.ofLastSegment(evidence, starts)
            : RateMixture.of(evidence, starts, start -> lengths(k, start));
    return new Segmentation.Rate(mean, mixture.quantile(TAIL), mixture.quantile(1 - TAIL));
  }

  /** The probability of each length of segment k, given its start. */
  private double[] lengths(int k, int start) {
    double[] weights = logEnds(k, start, backward.logMass);
    Exponentials.relativeTo(Arrays.stream(weights).max().orElseThrow(), weights, 0, weights.length);
    double total = Arrays.stream(weights).reduce(0, Double::sum);
    Arrays.setAll(weights, i -> weights[i] / total);
    return weights;
  }

  private static double[] normalised(double[] logs) {
    double top = Arrays.stream(logs).max().orElseThrow();
    double[] weights = Arrays.stream(logs).map(log -> FastMath.exp(log - top)).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }
}
