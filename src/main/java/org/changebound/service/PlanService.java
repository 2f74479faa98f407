package org.changebound.service;

import static org.changebound.base.Setting.BIN;
import static org.changebound.base.Setting.DURATION;
import static org.changebound.base.Setting.PLOT;
import static org.changebound.base.Setting.RATES;
import static org.changebound.base.Setting.SEED;
import static org.changebound.base.Setting.WITHIN;

import java.util.List;
import org.changebound.plan.PlanFigure;
import org.changebound.plan.PlanResult;
import org.changebound.plan.PlannedMeasurement;
import org.changebound.plot.FigureFile;

/** Answers {@code plan}. */
public final class PlanService {
  private PlanService() {}

  public static PlanResult answer(Options options) {
    options.require(RATES, DURATION);
    List<Double> rates = options.numbers(RATES);
    if (rates.size() != 2) {
      throw options.fault(
          "%s takes two numbers, before and after the change, as in %s, but got %s.%s",
          RATES,
          RATES.of("10,15"),
          rates.size(),
          rates.size() > options.texts(RATES).size() ? " Write decimals with a point." : "");
    }
    var measurement =
        new PlannedMeasurement(
                rates.get(0),
                rates.get(1),
                options.number(DURATION).orElseThrow(),
                options.number(BIN).orElse(null),
                options.number(WITHIN).orElse(null))
            .checked(options.caller());
    OutputFiles.check(options);
    return PlanResult.to(measurement, options.wholeOf(SEED, options.text(SEED).orElse("1")));
  }

  public static void draw(Options options, PlanResult answer) {
    options.path(PLOT).ifPresent(plot -> FigureFile.write(plot, PlanFigure.of(answer)));
  }
}
