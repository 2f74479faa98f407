package org.changebound.segment.laplace;

import java.util.List;
import java.util.function.DoubleFunction;
import org.changebound.segment.background.Hyperparameter;

/**
 * Maximises a fit's log weight over one hyperparameter at a time: fixed steps while it rises, and
 * then the vertex of a parabola. Brent's method would take three times as many fits, for digits
 * that change no answer.
 */
final class HyperparameterSearch {
  private static final double STRIDE = 0.5;
  private static final double GROWTH = 1.6;
  // A gain in log weight that is not worth another fit.
  private static final double NEGLIGIBLE = 0.03;

  /** A constant's value, and the fit that it gives. */
  private record Trial(double value, LaplaceFit fit) {
    double log() {
      return fit.logWeight();
    }
  }

  private final Hyperparameter limits;
  private final DoubleFunction<TunedBackground> setting;

  private HyperparameterSearch(Hyperparameter limits, DoubleFunction<TunedBackground> setting) {
    this.limits = limits;
    this.setting = setting;
  }

  static LaplaceFit round(LaplaceFit start) {
    LaplaceFit fit = start;
    List<Hyperparameter> own = fit.setting().background().constants(fit.model.cells.rows());
    for (int i = 0; i < own.size(); i++) {
      int index = i;
      TunedBackground now = fit.setting();
      fit =
          new HyperparameterSearch(own.get(i), value -> now.withConstant(index, value))
              .climb(new Trial(now.constants()[i], fit));
    }
    if (fit.model.season.size() > 1) {
      fit =
          new HyperparameterSearch(LaplaceModel.SEASON, fit.setting()::withSeason)
              .climb(new Trial(fit.setting().season(), fit));
    }
    return fit.model.assumed.fitsSize() ? withBestExcess(fit) : fit;
  }

  /** Tunes the overdispersion. Poisson noise pays no penalty, so it is tried separately. */
  private static LaplaceFit withBestExcess(LaplaceFit fit) {
    Hyperparameter limits = LaplaceModel.EXCESS;
    var tuning = new HyperparameterSearch(limits, fit.setting()::withExcess);
    var now = new Trial(fit.setting().excess(), fit);
    if (!fit.setting().isOverdispersed()) {
      Trial slight = tuning.at(limits.guess(), now);
      return slight.fit.logEvidence() > fit.logEvidence() ? better(fit, tuning.climb(slight)) : fit;
    }
    LaplaceFit best = tuning.climb(now);
    return best.setting().excess() < 0.5 ? better(best, tuning.at(limits.least(), now).fit) : best;
  }

  private static LaplaceFit better(LaplaceFit one, LaplaceFit other) {
    return other.logWeight() > one.logWeight() ? other : one;
  }

  private LaplaceFit climb(Trial start) {
    Trial middle = start;
    Trial ahead = at(start.value + STRIDE, start);
    Trial behind = ahead;
    double stride = STRIDE;
    if (!(ahead.log() > middle.log())) {
      stride = -STRIDE;
      ahead = at(start.value + stride, start);
    }
    while (ahead.log() > middle.log() + NEGLIGIBLE) {
      behind = middle;
      middle = ahead;
      stride *= GROWTH;
      ahead = at(middle.value + stride, middle);
    }
    double slopeBehind = (middle.log() - behind.log()) / (middle.value - behind.value);
    double slopeAhead = (ahead.log() - middle.log()) / (ahead.value - middle.value);
    double curvature = (slopeBehind - slopeAhead) / (ahead.value - behind.value);
    double shift = (slopeBehind / curvature + behind.value - middle.value) / 2;
    LaplaceFit best = better(middle.fit, ahead.fit);
    return curvature * shift * shift > NEGLIGIBLE && Math.abs(shift) < Math.abs(stride)
        ? better(best, at(middle.value + shift, middle).fit)
        : best;
  }

  private Trial at(double wanted, Trial near) {
    double value = limits.clamped(wanted);
    return value == near.value
        ? near
        : new Trial(value, near.fit.with(setting.apply(value), near.fit.steps()));
  }
}
