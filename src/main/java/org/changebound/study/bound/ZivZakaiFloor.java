package org.changebound.study.bound;

import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.model.StepPrior;
import org.changebound.numeric.GammaFunctions;
import org.changebound.numeric.GammaRule;
import org.changebound.study.bound.shift.ShareQuadrature;
import org.changebound.study.bound.shift.Shifts;

/**
 * The Ziv-Zakai floor on one change: the sum over h of (2h-1)/4 times the error of the best test
 * between two places h apart. That error only falls with h, so where h is thinned out, the next
 * shift's value stands in on the safe side.
 */
final class ZivZakaiFloor implements Bound {
  // More than the quadrature's measured error, so that the result stays under the true value.
  static final double SAFETY = 2e-4;
  private static final int FINENESS = 128;

  record SumShifts(Model model, int change) implements BoundTask<double[]> {
    @Override
    public double[] run(Heartbeat heartbeat) {
      return new double[] {mse(model, change, heartbeat)};
    }

    @Override
    public String describe() {
      return "the ziv-zakai floor of " + Parameter.change(model, change).name();
    }
  }

  @Override
  public String name() {
    return "ziv-zakai";
  }

  @Override
  public List<Parameter> parameters(Model model) {
    return Parameter.changes(model);
  }

  @Override
  public double coreSeconds(Model model) {
    return model.changes() * (0.03 + 3e-4 * Math.min(model.tau(), 1000));
  }

  @Override
  public Pending<BoundValue> compute(BoundContext context) {
    return context.eachChange(change -> new SumShifts(context.model(), change), "");
  }

  private static double mse(Model model, int change, Heartbeat heartbeat) {
    double floor = 0;
    int covered = 0;
    for (int h : Shifts.geometric(model.tau(), FINENESS)) {
      heartbeat.beat();
      double weight = 0;
      while (covered < h) {
        covered++;
        weight += (2 * covered - 1) / 4.0 * StepPrior.chanceStepsFit(model, change, covered);
      }
      floor += weight * expectedOverlap(model, change, h);
    }
    return floor < Double.MIN_NORMAL ? 0 : floor * (1 - SAFETY);
  }

  /**
   * E[overlap(h lambda_k, h lambda_(k+1))]. The rules integrate against rho^h, which is just above
   * the overlap, so what they see is a ratio that varies slowly.
   */
  static double expectedOverlap(Model model, int change, int h) {
    double shape = model.alpha().get(change) + model.alpha().get(change + 1);
    // The overlap has a kink at each whole count. Many shifts average the kinks out; at high SNR
    // the first few stand alone, and need finer rules. So do the long tails of a small shape.
    double spacing = Math.min(0.7, 0.04 * h);
    double[][] sums = GammaRule.nodes(shape, spacing, 1e-12 * model.beta() / h);
    double[] total = new double[1];
    double logUnit =
        new ShareQuadrature(model, change, h <= 8 || shape < 4 ? 12 : 5, 14)
            .integrate(
                h,
                (s, weight) -> {
                  double separation = ShareQuadrature.separation(s);
                  double countScale = h / (model.beta() + h * separation);
                  total[0] += weight * meanRatio(Math.abs(s), separation, countScale, sums);
                });
    return total[0] * FastMath.exp(logUnit);
  }

  private static double meanRatio(double s, double separation, double countScale, double[][] sums) {
    double smallerShare = 1 / (1 + FastMath.exp(s));
    double crossingShare = FastMath.tanh(s / 2) / s;
    double mean = 0;
    for (double[] node : sums) {
      double count = node[0] * countScale;
      // Past this the overlap underflows, and leaving it out only lowers the floor.
      if (count * separation < 650) {
        // Up to this count the smaller rate is the likelier one.
        double crossing = Math.floor(count * crossingShare);
        double overlap =
            GammaFunctions.lowerTail(crossing + 1, count * smallerShare)
                + GammaFunctions.upperTail(crossing + 1, count * (1 - smallerShare));
        mean += node[1] * overlap * FastMath.exp(count * separation);
      }
    }
    return mean;
  }
}
