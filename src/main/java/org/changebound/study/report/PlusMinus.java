package org.changebound.study.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.text.Text;

/** A measurement as text for a table, such as "0.612 ±0.010". */
final class PlusMinus {
  private static final int MOST_DECIMALS = 7;

  private PlusMinus() {}

  /** With the end of its interval that faces a value, which shows at once whether it holds that. */
  static String facing(Measurement found, double value) {
    double reach =
        found.value() > value ? found.value() - found.low() : found.high() - found.value();
    var even =
        new Measurement(
            found.value(),
            found.standardError(),
            found.value() - reach,
            found.value() + reach,
            found.trials());
    return of(even, List.of(even));
  }

  /** The rivals are those that stand above and below it, and get the same decimals. */
  static String of(Measurement found, List<Measurement> rivals) {
    return withInterval(found, decimals(rivals, found));
  }

  /**
   * The same for a column's whole group: to about a third of its middle interval, but enough to
   * show this one.
   */
  private static int decimals(List<Measurement> rivals, Measurement found) {
    double[] reaches =
        rivals.stream()
            .filter(each -> each.standardError() > 0)
            .mapToDouble(PlusMinus::reach)
            .sorted()
            .toArray();
    double own = reach(found);
    double usual = reaches.length == 0 ? own : reaches[(reaches.length - 1) / 2];
    double step = found.standardError() > 0 ? Math.min(usual / 3, own) : usual / 3;
    return Math.max(step < 10 ? 1 : 0, -(int) Math.floor(FastMath.log10(step)));
  }

  private static double reach(Measurement found) {
    return Math.max(found.high() - found.value(), found.value() - found.low());
  }

  private static String withInterval(Measurement found, int decimals) {
    double reach = reach(found);
    if (!(reach > 0)) {
      return Text.rounded(found.value(), 3);
    }
    if (decimals > MOST_DECIMALS || Math.max(reach, Math.abs(found.value())) >= 1e7) {
      return Text.brief(found.value()) + " ±" + Text.rounded(reach, 2);
    }
    return BigDecimal.valueOf(found.value())
            .setScale(decimals, RoundingMode.HALF_UP)
            .toPlainString()
        + " ±"
        + BigDecimal.valueOf(reach).setScale(decimals, RoundingMode.UP).toPlainString();
  }
}
