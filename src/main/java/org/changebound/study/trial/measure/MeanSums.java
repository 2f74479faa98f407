package org.changebound.study.trial.measure;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Optional;
import org.changebound.numeric.Matrices;

/**
 * Sums over trials, from which some weighted means and their intervals follow. They merge by
 * addition, and grow with the first value of a later mean.
 *
 * <p>Each mean of values x with weights w has its count, and then the sums of w^k x^j for k from 1
 * to 4 and j from 0 to k.
 */
public final class MeanSums {
  public static final int SUMS_PER_MEAN = 15;
  private static final int ORDER = 4;

  private double[] sums;

  public MeanSums() {
    this(new double[0]);
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public MeanSums(double[] sums) {
    this.sums = sums;
  }

  /** One mean of so many values 0, each with the weight 1. */
  public static MeanSums ofZeros(long trials) {
    double[] sums = new double[SUMS_PER_MEAN];
    for (int k = 0; k <= ORDER; k++) {
      sums[k * (k + 1) / 2] = (double) trials;
    }
    return new MeanSums(sums);
  }

  @JsonValue
  public double[] sums() {
    return sums;
  }

  /** The number of means that there is room for. */
  public int size() {
    return sums.length / SUMS_PER_MEAN;
  }

  /**
   * Adds one trial's value to one of the means, in place. NaN leaves the trial out of that mean.
   */
  public void add(int index, double value, double weight) {
    if (Double.isNaN(value)) {
      return;
    }
    if (index >= size()) {
      sums = Arrays.copyOf(sums, (index + 1) * SUMS_PER_MEAN);
    }
    int at = index * SUMS_PER_MEAN;
    sums[at++]++;
    double power = 1;
    for (int k = 1; k <= ORDER; k++) {
      power *= weight;
      double term = power;
      for (int j = 0; j <= k; j++, term *= value) {
        sums[at++] += term;
      }
    }
  }

  public MeanSums plus(MeanSums other) {
    double[] merged = Arrays.copyOf(sums, Math.max(sums.length, other.sums.length));
    Matrices.addScaled(merged, 1, other.sums, other.sums.length);
    return new MeanSums(merged);
  }

  /** The trials that have counted for a mean. */
  public long trials(int index) {
    return index < size() ? (long) sums[index * SUMS_PER_MEAN] : 0;
  }

  /** The sum of their weights. */
  public double weight(int index) {
    return index < size() ? sum(index, 1, 0) : 0;
  }

  /** Empty if no trial with a weight has counted for it. */
  public Optional<WeightedMean> mean(int index) {
    if (weight(index) == 0) {
      return Optional.empty();
    }
    double weight = weight(index);
    double mean = sum(index, 1, 1) / weight;
    double squares = about(index, 2, mean);
    // What rounding leaves of a constant is no spread.
    boolean varies = squares > 1e-13 * sum(index, 2, 2);
    return Optional.of(
        new WeightedMean(
            trials(index),
            weight * weight / sum(index, 2, 0),
            mean,
            varies ? squares / weight / weight : 0,
            varies ? about(index, 3, mean) / squares / weight : 0,
            varies ? squares / about(index, 4, mean) * squares : 0));
  }

  private double sum(int index, int k, int j) {
    return sums[index * SUMS_PER_MEAN + k * (k + 1) / 2 + j];
  }

  /** The sum of (w (x - centre))^k, by the binomial theorem. */
  private double about(int index, int k, double centre) {
    double total = 0;
    double factor = 1;
    for (int j = k; j >= 0; j--) {
      total += factor * sum(index, k, j);
      factor *= -centre * j / (k - j + 1);
    }
    return total;
  }
}
