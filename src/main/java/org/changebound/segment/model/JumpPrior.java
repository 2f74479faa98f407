package org.changebound.segment.model;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/**
 * The prior on the jumps of the log rate at a series' steps. They are normal, and share one of some
 * variances, but one in ten has the widest. So one large step does not hide several small ones.
 */
public record JumpPrior(double[] variances, double widest) {
  /** For steps of about 2% up to a factor of 5. */
  public static final JumpPrior SPANNING =
      new JumpPrior(
          DoubleStream.of(0.02, 0.05, 0.12, 0.3, 0.7, 1.7).map(sd -> sd * sd).toArray(), 4);

  private static final double WIDE_SHARE = 0.1;
  // A Gamma law of a tiny shape spans more orders of magnitude than Newton's method can.
  private static final double MOST_VARIANCE = 100;

  /** With the variance of the log ratio of two rates that are drawn from one Gamma law. */
  public static JumpPrior ofGamma(double alpha) {
    double variance = Math.min(MOST_VARIANCE, 2 * Gamma.trigamma(alpha));
    return new JumpPrior(new double[] {variance}, variance);
  }

  /** The log Bayes factor of a jump of one variance, from its score and information. */
  public static double logFactor(double score, double information, double variance) {
    double narrowing = 1 + variance * information;
    return (score * score * variance / narrowing - FastMath.log(narrowing)) / 2;
  }

  /** The same under this prior, for a jump on its own. */
  public double logFactor(double score, double information) {
    return logFactor(score, information, widest)
        + logOverWidest(new double[] {score}, new double[] {information});
  }

  /** What some jumps gain by this prior over the widest, taking their errors as independent. */
  public double logOverWidest(double[] scores, double[] informations) {
    double[] logs = new double[variances.length];
    for (int k = 0; k < scores.length; k++) {
      double wide = logFactor(scores[k], informations[k], widest);
      for (int v = 0; v < logs.length; v++) {
        double ratio = FastMath.exp(logFactor(scores[k], informations[k], variances[v]) - wide);
        logs[v] += FastMath.log((1 - WIDE_SHARE) * ratio + WIDE_SHARE);
      }
    }
    double top = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      top = Math.max(top, log);
    }
    double sum = 0;
    for (double log : logs) {
      sum += FastMath.exp(log - top);
    }
    return top + FastMath.log(sum / logs.length);
  }
}
