package org.changebound.segment.model;

/**
 * The log evidence of a {@link StepFit} as a quadratic in further jumps d of the log rate: it gains
 * d'r - d'Nd/2, for the scores r and the information N.
 */
public interface Jumps {
  /** A normal law for a sum of jumps. */
  record Estimate(double mean, double variance) {
    /** The covariance with another, given the law of their sum. */
    public double covariance(Estimate other, Estimate sum) {
      return (sum.variance - variance - other.variance) / 2;
    }

    /** The difference from another, given the law of their sum. */
    public Estimate minus(Estimate other, Estimate sum) {
      return new Estimate(
          mean - other.mean, Math.max(1e-14, sum.variance - 4 * covariance(other, sum)));
    }

    /** What is left of the variance once the other is known. */
    public double varianceGiven(Estimate other, Estimate sum) {
      double covariance = covariance(other, sum);
      return Math.max(variance - covariance * covariance / other.variance, 1e-9 * variance);
    }
  }

  /** One of the fit's own steps on its way to other places, if the background kept its shape. */
  interface Move {
    /** Passes one more cell. */
    void advance();

    /**
     * What the quadratic leaves out of the log evidence at the place that was reached.
     *
     * @param share of the jump by which the cells that were passed shift
     */
    double misfit(double share);

    /** The information on how the cells that were passed differ from the side that they joined. */
    double information();
  }

  JumpPrior prior();

  double score(int place);

  double information(int place);

  /** The information that a place shares with each of the places first to last, which hold it. */
  double[] sharedInformation(int place, int first, int last);

  /** A cell's observed information on its log rate: minus the curvature of its log likelihood. */
  double weight(int cell);

  /** What the quadratic leaves out of a cell's log likelihood, if its log rate moves so far. */
  double misfit(int cell, double shift);

  /** The move of a step between two edges, to the right for a direction of 1 and left for -1. */
  Move move(int left, int step, int right, int direction);

  /** About how many rows a jump of this size could lie at, within a stretch of so many. */
  double logPlaces(int place, double jump, int room);

  /** The posterior mean of the jump at one of the fit's own steps. */
  default double jump(int step) {
    return prior().widest() * score(step);
  }

  /** The sum of the jumps at some of the fit's own steps, in order, each times its weight. */
  default Estimate sum(int[] steps, double... weights) {
    double widest = prior().widest();
    double mean = 0;
    double variance = 0;
    for (int i = 0; i < steps.length; i++) {
      mean += weights[i] * jump(steps[i]);
      variance += weights[i] * weights[i] * widest * shareLeft(steps[i]);
      double[] shared = sharedInformation(steps[i], steps[i], steps[steps.length - 1]);
      for (int j = i + 1; j < steps.length; j++) {
        variance -= 2 * weights[i] * weights[j] * widest * widest * shared[steps[j] - steps[i]];
      }
    }
    return new Estimate(mean, Math.max(1e-14, variance));
  }

  /** The posterior variance of the jump at one of the fit's own steps, over its prior variance. */
  default double shareLeft(int step) {
    // For a very strong step, rounding can make that ratio 0 or less.
    return Math.max(1 - prior().widest() * information(step), 1e-14);
  }
}
