package org.changebound.segment.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;

/**
 * A segment's rate: a mixture of Gamma laws, one for each place that the segment can have. Past
 * 20,000 places, the unlikely ones are pooled by systematic resampling.
 */
record RateMixture(List<Component> components) {
  private static final int MAX_COMPONENTS = 20_000;
  private static final int MAX_STARTS = 400;
  private static final double NEGLIGIBLE = 1e-10;

  /** The segment covers rows (start, end] with this probability. */
  record Component(int start, int end, double weight, double shape, double inverseScale) {}

  private record Pick(int index, double weight) {}

  /**
   * From each start's probability, and the probabilities of the lengths 1, 2, ... after a start.
   */
  static RateMixture of(SegmentEvidence evidence, double[] starts, IntFunction<double[]> lengths) {
    List<Pick> picked = thin(starts, MAX_STARTS, 0.5);
    List<Component> components = new ArrayList<>();
    double phase = 0.5;
    for (Pick start : picked) {
      int room = (int) (MAX_COMPONENTS * Math.max(start.weight, 1.0 / picked.size()));
      for (Pick length : thin(lengths.apply(start.index), room, phase)) {
        components.add(
            component(
                evidence,
                start.index,
                start.index + 1 + length.index,
                start.weight * length.weight));
      }
      // Golden-ratio steps, so that the starts do not all pool their ends at the same places.
      phase = (phase + 0.6180339887498949) % 1;
    }
    return new RateMixture(components.stream().filter(part -> part.weight > NEGLIGIBLE).toList());
  }

  static RateMixture ofLastSegment(SegmentEvidence evidence, double[] starts) {
    return new RateMixture(
        thin(starts, MAX_COMPONENTS, 0.5).stream()
            .map(start -> component(evidence, start.index, evidence.rows(), start.weight))
            .toList());
  }

  private static Component component(SegmentEvidence evidence, int start, int end, double weight) {
    return new Component(
        start, end, weight, evidence.shape(start, end), evidence.inverseScale(start, end));
  }

  /** At most about the given number of entries: the likely ones as they are, the rest pooled. */
  private static List<Pick> thin(double[] probabilities, int most, double phase) {
    boolean fits = Arrays.stream(probabilities).filter(p -> p > NEGLIGIBLE).count() <= most;
    double unit = fits ? NEGLIGIBLE : 1.0 / most;
    List<Pick> picks = new ArrayList<>();
    double pooled = phase * unit;
    for (int i = 0; i < probabilities.length; i++) {
      if (probabilities[i] >= unit) {
        picks.add(new Pick(i, probabilities[i]));
      } else if (probabilities[i] > 0) {
        pooled += probabilities[i];
        if (pooled >= unit) {
          picks.add(new Pick(i, unit));
          pooled -= unit;
        }
      }
    }
    return picks;
  }

  double quantile(double probability) {
    double total = components.stream().mapToDouble(Component::weight).sum();
    double mean =
        components.stream().mapToDouble(part -> part.weight * part.shape / part.inverseScale).sum()
            / total;
    double largestShape = components.stream().mapToDouble(Component::shape).max().orElseThrow();
    DoubleUnaryOperator excess = log -> cumulative(mean * FastMath.exp(log)) / total - probability;
    // Steps away from the mean until the quantile is passed.
    double near = 0;
    double atMean = excess.applyAsDouble(0);
    double far = -Math.copySign(3 / Math.sqrt(largestShape), atMean);
    while (excess.applyAsDouble(far) * atMean > 0) {
      near = far;
      far *= 3;
    }
    var solver = new BrentSolver(1e-7 / Math.sqrt(largestShape));
    return mean
        * FastMath.exp(
            solver.solve(500, excess::applyAsDouble, Math.min(near, far), Math.max(near, far)));
  }

  private double cumulative(double rate) {
    double sum = 0;
    for (Component part : components) {
      sum +=
          part.weight
              * GammaFunctions.lowerTail(part.shape, Math.min(rate * part.inverseScale, 1e15));
    }
    return sum;
  }
}
