package org.changebound.study.trial.measure;

import java.util.List;
import org.changebound.base.InputException;
import org.changebound.text.Text;

/**
 * Every measure that a study can name. Tables, figures, result files and the page follow this list.
 */
public final class MeasureRegistry {
  public static final Measure RMSE = new RootSquareError();

  public static final List<Measure> ALL = List.of(new Alarms(), RMSE);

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
