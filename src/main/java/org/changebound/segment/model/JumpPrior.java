package org.changebound.segment.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/**
 * The prior on the jumps of the log rate at a series' steps. They are normal, and share one of some
 * variances, but one in ten has the widest. So one large step does not hide several small ones.
 *
 * <p>In some series the jumps also follow a pattern: each undoes the one before, as in a rate that
 * is switched, or repeats it, as in stairs, or does either. Without that, a dozen clear steps fit
 * no better than a rate that wanders.
 */
public record JumpPrior(double[] variances, double widest) {
  /** For steps of about 2% up to a factor of 5. */
  public static final JumpPrior SPANNING =
      new JumpPrior(
          DoubleStream.of(0.02, 0.05, 0.12, 0.3, 0.7, 1.7).map(sd -> sd * sd).toArray(), 4);

  /**
   * What the counts say of one jump.
   *
   * @param score and information, were it alone
   * @param alone a further Bayes factor, if it owes nothing to the jump before
   * @param undoing its Bayes factor against the widest prior, if it undoes that jump
   * @param repeating the same, if it repeats that jump
   */
  public record Jump(
      double score, double information, double alone, double undoing, double repeating) {}

  /** A share of all series, and the shares of their jumps that undo or repeat the one before. */
  private record Pattern(double share, double undoing, double repeating) {}

  private static final List<Pattern> PATTERNS =
      List.of(
          new Pattern(0.7, 0, 0),
          new Pattern(0.1, 0.9, 0),
          new Pattern(0.1, 0, 0.9),
          new Pattern(0.1, 0.45, 0.45));
  // A jump that undoes or repeats another differs from it in size by about this share.
  private static final double LIKENESS = 0.2;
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
    return logFactor(score, information, widest) + logOverWidest(score, information);
  }

  /** What a jump on its own gains by this prior over the widest. */
  public double logOverWidest(double score, double information) {
    double sum = 0;
    for (double variance : variances) {
      sum += overWidest(score, information, variance);
    }
    return FastMath.log(sum / variances.length);
  }

  /** The same for all jumps of a series, taking their errors as independent. */
  public double logOverWidest(List<Jump> jumps) {
    double[] logs = new double[variances.length * PATTERNS.size()];
    for (int k = 0; k < jumps.size(); k++) {
      Jump jump = jumps.get(k);
      int at = 0;
      for (double variance : variances) {
        double alone = jump.alone * overWidest(jump.score, jump.information, variance);
        for (Pattern pattern : PATTERNS) {
          double follows =
              pattern.undoing * (jump.undoing - alone)
                  + pattern.repeating * (jump.repeating - alone);
          logs[at++] += FastMath.log(k == 0 ? pattern.share * alone : alone + follows);
        }
      }
    }
    double top = Arrays.stream(logs).max().orElseThrow();
    return top
        + FastMath.log(
            Arrays.stream(logs).map(log -> FastMath.exp(log - top)).sum() / variances.length);
  }

  /**
   * The Bayes factor of a jump that is like the one before, against one from the widest prior: the
   * ratio of densities of Savage and Dickey.
   *
   * @param gap the jump less the one that it would be like
   */
  public double likeOverWidest(Jumps.Estimate gap, double jump, double before) {
    double variance = gap.variance() + LIKENESS * LIKENESS * (jump * jump + before * before) / 2;
    return Math.sqrt(widest / variance)
        * FastMath.exp((jump * jump / widest - gap.mean() * gap.mean() / variance) / 2);
  }

  private double overWidest(double score, double information, double variance) {
    double log = logFactor(score, information, variance) - logFactor(score, information, widest);
    return (1 - WIDE_SHARE) * FastMath.exp(log) + WIDE_SHARE;
  }
}
