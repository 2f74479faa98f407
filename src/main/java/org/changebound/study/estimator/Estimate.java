package org.changebound.study.estimator;

import java.util.Arrays;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * An estimator's answer for one series.
 *
 * @param parameters for M changes, M + 1 rates and then the last sample before each change; NaN for
 *     what is not estimated
 * @param signal the fitted rate of each sample, if the estimator gave that
 */
public record Estimate(double[] parameters, double @Nullable [] signal) {
  /** Past this size, a value's square would spoil the sums. */
  public static final double LARGEST = 1e60;

  /** Changes without rates. */
  public static Estimate ofChanges(int[] changes) {
    double[] places = new double[changes.length];
    Arrays.setAll(places, k -> changes[k]);
    return new Estimate(withoutRates(places), null);
  }

  /** Changes in order, with each segment's mean count as its rate; NaN for an empty segment. */
  public static Estimate withMeanRates(int[] changes, int[] counts) {
    Estimate estimate = ofChanges(changes);
    for (int k = 0, start = 0; k <= changes.length; k++) {
      int end = k < changes.length ? changes[k] : counts.length;
      long sum = 0;
      for (int t = start; t < end; t++) {
        sum += counts[t];
      }
      estimate.parameters[k] = (double) sum / (end - start);
      start = end;
    }
    return estimate;
  }

  /**
   * A user's changes, in any order unless there is a rate for each segment. A last change at the
   * length is dropped, as ruptures writes one.
   *
   * @param rates one for each segment, or one for each sample
   * @throws BadAnswerException if they cannot be those of the series
   */
  public static Estimate checked(double[] changes, double @Nullable [] rates, int length) {
    double[] sorted = changes.clone();
    Arrays.sort(sorted);
    int count = sorted.length - (sorted.length > 0 && sorted[sorted.length - 1] == length ? 1 : 0);
    for (int k = 0; k < count; k++) {
      if (!(sorted[k] > 0 && sorted[k] < length)) {
        throw new BadAnswerException(
            "a change outside the series, at " + Text.exact(sorted[k]) + ",",
            "A change is the last sample before it, from 1 to %s. For no change, give an empty list"
                .formatted(length - 1));
      }
      if (k > 0 && sorted[k] == sorted[k - 1]) {
        throw new BadAnswerException(
            "the change at " + Text.exact(sorted[k]) + " twice", "List each change once");
      }
    }
    double[] parameters = withoutRates(Arrays.copyOf(sorted, count));
    if (rates == null) {
      return new Estimate(parameters, null);
    }
    for (double rate : rates) {
      if (!(rate >= 0 && rate < LARGEST)) {
        throw new BadAnswerException(
            (rate < 0 ? "a negative rate, " : "an unusable rate, ") + Text.exact(rate) + ",",
            "A rate must be finite, and 0 or more");
      }
    }
    if (rates.length == count + 1) {
      if (!Arrays.equals(changes, sorted)) {
        throw new BadAnswerException(
            "rates with changes that are out of order", "List both in the order of time");
      }
      System.arraycopy(rates, 0, parameters, 0, rates.length);
      return new Estimate(parameters, null);
    }
    if (rates.length != length) {
      throw new BadAnswerException(
          Text.count(rates.length, "rate") + " for " + Text.count(count + 1, "segment"),
          "Give one for each segment, one for each of the %s samples, or none"
              .formatted(Text.grouped(length)));
    }
    return new Estimate(parameters, rates);
  }

  /** The number of changes that it reports, M. */
  public int changes() {
    return parameters.length / 2;
  }

  private static double[] withoutRates(double[] changes) {
    double[] parameters = new double[2 * changes.length + 1];
    Arrays.fill(parameters, Double.NaN);
    System.arraycopy(changes, 0, parameters, changes.length + 1, changes.length);
    return parameters;
  }
}
