package org.changebound.segment.summary;

import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.laplace.FittedCurve;

/**
 * Joins several estimates of one ratio. Each is taken as normal on the log scale, on either side of
 * its value with the spread of its interval on that side.
 */
final class RatioMixture {
  private RatioMixture() {}

  /** The median and the central interval. The first part stands alone if it is 0 or infinite. */
  static RateRatio of(List<Weighted<RateRatio>> parts) {
    List<Weighted<RateRatio>> usable = parts.stream().filter(RatioMixture::isUsable).toList();
    if (usable.size() < 2 || !isUsable(parts.get(0))) {
      return parts.get(0).value();
    }
    return new RateRatio(
        quantile(usable, 0.5),
        quantile(usable, ChangeLocation.TAIL),
        quantile(usable, 1 - ChangeLocation.TAIL));
  }

  private static boolean isUsable(Weighted<RateRatio> part) {
    RateRatio ratio = part.value();
    return part.weight() > 0
        && 0 < ratio.low()
        && ratio.low() < ratio.value()
        && ratio.value() < ratio.high()
        && Double.isFinite(ratio.high());
  }

  private static double quantile(List<Weighted<RateRatio>> parts, double share) {
    double low = parts.stream().mapToDouble(part -> part.value().low()).min().orElseThrow();
    double high = parts.stream().mapToDouble(part -> part.value().high()).max().orElseThrow();
    double total = parts.stream().mapToDouble(Weighted::weight).sum();
    double width = FastMath.log(high / low);
    return FastMath.exp(
        new BrentSolver(1e-9 * width)
            .solve(
                1000,
                log -> parts.stream().mapToDouble(part -> below(part, log)).sum() / total - share,
                FastMath.log(low) - width,
                FastMath.log(high) + width));
  }

  private static double below(Weighted<RateRatio> part, double log) {
    RateRatio ratio = part.value();
    double gap = log - FastMath.log(ratio.value());
    double reach =
        FastMath.log(gap < 0 ? ratio.value() / ratio.low() : ratio.high() / ratio.value());
    return part.weight() * Erf.erfc(-FittedCurve.ERRORS_95 * gap / reach / Math.sqrt(2)) / 2;
  }
}
