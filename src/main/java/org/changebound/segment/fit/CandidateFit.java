package org.changebound.segment.fit;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.laplace.LaplaceFit;

/**
 * One way to account for a series, as steps on some background.
 *
 * @param weight its probability among those that it is compared with
 */
public record CandidateFit(LaplaceFit fit, double weight) {
  private static final double NEGLIGIBLE = 1e-5;

  /** Whether it is flat segments and nothing more. */
  public boolean isPlain() {
    return fit.setting().background().equals(Backgrounds.FLAT) && !fit.hasSeason();
  }

  public int steps() {
    return fit.steps().length;
  }

  /** Such as "a steady trend with a yearly cycle". */
  public String description() {
    return fit.setting().background().description()
        + (fit.hasSeason() ? " with a yearly cycle" : "");
  }

  /** For comparing fits whose numbers of steps may differ widely. */
  static double logEvidence(LaplaceFit fit) {
    return fit.logWeight() + fit.prior().logAllowance(fit.lastRows());
  }

  /** The likeliest first, without those of no weight. */
  static List<CandidateFit> weighed(List<LaplaceFit> fits) {
    double top = fits.stream().mapToDouble(CandidateFit::logEvidence).max().orElse(0);
    ToDoubleFunction<LaplaceFit> odds = fit -> FastMath.exp(logEvidence(fit) - top);
    double total = fits.stream().mapToDouble(odds).sum();
    return fits.stream()
        .map(fit -> new CandidateFit(fit, odds.applyAsDouble(fit) / total))
        .filter(explanation -> explanation.weight > NEGLIGIBLE)
        .sorted(Comparator.comparingDouble(explanation -> -explanation.weight))
        .toList();
  }
}
