package org.changebound.service;

import java.util.List;
import org.changebound.base.Setting;
import org.changebound.plan.PlanFigure;
import org.changebound.plan.PlanResult;
import org.changebound.plan.PlannedMeasurement;
import org.changebound.plot.FigureFile;

/** Answers {@code plan}. */
public final class PlanService {
  private PlanService() {}

  public static PlanResult answer(Options options) {
    options.require(Setting.RATES, Setting.DURATION);
    List<Double> rates = options.numbers(Setting.RATES);
    if (rates.size() != 2) {
      throw options.fault(
          "%s takes two numbers, before and after the change, as in %s, but got %s.%s",
          Setting.RATES,
          Setting.RATES.of("10,15"),
          rates.size(),
          rates.size() > options.texts(Setting.RATES).size()
              ? " Write decimals with a point."
              : "");
    }
    var measurement =
        new PlannedMeasurement(
                rates.get(0),
                rates.get(1),
                options.number(Setting.DURATION).orElseThrow(),
                options.number(Setting.BIN).orElse(null),
                options.number(Setting.WITHIN).orElse(null))
            .checked(options.caller());
    OutputFiles.check(options);
    return PlanResult.to(
        measurement, options.wholeOf(Setting.SEED, options.text(Setting.SEED).orElse("1")));
  }

  public static void draw(Options options, PlanResult answer) {
    options.path(Setting.PLOT).ifPresent(plot -> FigureFile.write(plot, PlanFigure.of(answer)));
  }
}
