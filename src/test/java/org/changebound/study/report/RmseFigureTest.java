package org.changebound.study.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.changebound.Studies;
import org.changebound.model.Parameter;
import org.changebound.plot.Figure;
import org.changebound.study.engine.Engine;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.Snapshot;
import org.junit.jupiter.api.Test;

class RmseFigureTest {
  private static final Snapshot RUN =
      Engine.complete(
          Studies.file(
                  "model { length = 20, changes = 2, alpha = 3, beta = 1 }, sweep.snr-db = [3, -5, 0], trials = 3000, certified-budget = 0.01")
              .study(),
          2,
          now -> {});

  @Test
  void eachPanelPlotsItsChangesRowsAlongTheSweep() {
    List<Figure.Panel> panels = RunFigure.of(Selection.ofAll(RUN)).panels();
    for (Parameter change : Parameter.changes(RUN.study().model(0))) {
      Figure.Panel ratios = panels.get(2 * change.ordinal() + 1);
      assertThat(ratios.series())
          .extracting(Figure.Series::label)
          .containsExactly("Best floor (statistical)", "MAP", "Posterior mean");
      assertThat(ratios.series().get(0).samples()).allMatch(sample -> sample.y() == 1);
      assertThat(ratios.series().get(1).samples().get(0).y())
          .isEqualTo(row(1, change, "map").rmse() / row(1, change, "floor").rmse());
      Figure.Panel panel = panels.get(2 * change.ordinal());
      assertThat(panel.y().title()).isEqualTo("RMSE of " + change.name() + " (samples)");
      assertThat(panel.series())
          .extracting(Figure.Series::label)
          .containsExactly("Best floor (statistical)", "Paper's bound B*", "MAP", "Posterior mean");
      List<String> methods = List.of("floor", "covering", "map", "posterior-mean");
      for (int i = 0; i < methods.size(); i++) {
        List<Figure.Sample> samples = panel.series().get(i).samples();
        assertThat(samples).extracting(Figure.Sample::x).containsExactly(-5.0, 0.0, 3.0);
        ResultRow row = row(1, change, methods.get(i));
        assertThat(samples.get(0).y())
            .isEqualTo(row.rmse())
            .isBetween(methods.get(i).equals("covering") ? 0 : panel.y().least(), panel.y().most());
        assertThat(samples.get(0).high())
            .isEqualTo(row.accuracy() == null ? row.rmse() : row.accuracy().high());
      }
    }
  }

  private static ResultRow row(int point, Parameter parameter, String method) {
    return ResultRow.of(RUN, point, parameter).stream()
        .filter(row -> row.method().equals(method))
        .findFirst()
        .orElseThrow();
  }
}
