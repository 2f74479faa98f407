package org.changebound.study.trial.measure;

import java.util.List;
import org.changebound.base.InputException;
import org.changebound.text.Text;

/**
 * Every measure that a study can name. Tables, figures, result files and the page follow this list.
 */
public final class MeasureRegistry {
  public static final Measure RMSE = new RootSquareError();
  public static final Measure SIGNAL_MSE = new SignalError();
  public static final Measure FAILURES = new Failures();

  public static final List<Measure> ALL =
      List.of(
          new Alarms(),
          new CountError(),
          new RightCount(),
          new CountShare(),
          new Hits(),
          new F1Score(),
          new Hausdorff(),
          SIGNAL_MSE,
          new Bias(),
          new AbsoluteError(),
          RMSE,
          FAILURES);

  /** The default of a study with scenarios. */
  public static final List<String> FOR_SCENARIOS =
      List.of("alarms", "right-count", "f1", "hausdorff", "signal-mse", "hits", "mae", "rmse");

  private MeasureRegistry() {}

  public static Measure named(String name) {
    for (Measure measure : ALL) {
      if (measure.name().equals(name)) {
        return measure;
      }
    }
    throw new InputException(
        "there is no measure '%s'. %s"
            .formatted(
                Text.clipped(name), Text.suggest(name, ALL.stream().map(Measure::name).toList())));
  }
}
