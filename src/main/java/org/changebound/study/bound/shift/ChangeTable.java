package org.changebound.study.bound.shift;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.StepPrior;

/**
 * The entries of V and P that involve one change, indexed by its shift h = 0..tau-1.
 *
 * @param logScale the logarithm of the largest |V22|
 * @param phi Phi(h)
 * @param v |V22| over its largest value
 * @param before P12 for the rate before the change, in that rate's scale
 * @param after P12 for the rate after it
 */
public record ChangeTable(
    double logScale, double[] phi, double[] v, double[] before, double[] after) {

  public static ChangeTable compute(Model model, int change, Heartbeat heartbeat) {
    int tau = model.tau();
    var quadrature = preciseRule(model, change);
    double[] phi = new double[tau];
    double[] logV = new double[tau];
    double[] before = new double[tau];
    double[] after = new double[tau];
    phi[0] = 1;
    logV[0] = Double.NEGATIVE_INFINITY;
    for (int h = 1; h < tau; h++) {
      heartbeat.beat();
      double[] sums = new double[3];
      double logUnit =
          quadrature.integrate(
              h,
              (s, weight) -> {
                sums[0] += weight;
                sums[1] += weight * FastMath.expm1(-s / 2);
                sums[2] += weight * FastMath.expm1(s / 2);
              });
      double reach = h * StepPrior.chanceStepsFit(model, change, h);
      double unit = FastMath.exp(logUnit);
      phi[h] = unit * sums[0];
      logV[h] = logUnit + FastMath.log(reach * sums[0]);
      before[h] = -reach * unit * sums[1] * rateScale(model, change);
      after[h] = reach * unit * sums[2] * rateScale(model, change + 1);
    }
    double logScale = Arrays.stream(logV).max().orElseThrow();
    double[] v = Arrays.stream(logV).map(log -> FastMath.exp(log - logScale)).toArray();
    return new ChangeTable(logScale, phi, v, before, after);
  }

  public static double logPhi(Model model, int change, int h) {
    double[] sum = new double[1];
    double logUnit = preciseRule(model, change).integrate(h, (s, weight) -> sum[0] += weight);
    return logUnit + FastMath.log(sum[0]);
  }

  /** 1 / sqrt(P11) for a rate. */
  static double rateScale(Model model, int segment) {
    double alpha = model.alpha().get(segment);
    double beta = model.beta();
    double fromCounts = beta * StepPrior.meanLength(model, segment) / (alpha - 1);
    return 1 / Math.sqrt(fromCounts + beta * beta / (alpha - 2));
  }

  private static ShareQuadrature preciseRule(Model model, int change) {
    // The depth covers P12's tails too, which fall more slowly, by a factor of exp(|s|/2).
    return new ShareQuadrature(model, change, 16, 48);
  }
}
