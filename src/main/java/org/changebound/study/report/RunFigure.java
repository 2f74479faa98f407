package org.changebound.study.report;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.changebound.plot.Figure;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Scale;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;

/**
 * A run's figure: heat maps of a grid, then a model's RMSEs with their floors, then the measures.
 */
public final class RunFigure {
  private RunFigure() {}

  public static Figure of(Selection selection) {
    Snapshot run = selection.run();
    Study study = run.study();
    FigurePart maps =
        selection.allows(Selection.HEAT_MAP) ? HeatMaps.of(selection) : FigurePart.NONE;
    boolean curves = selection.allows(Selection.CURVES);
    FigurePart errors = curves ? RmseFigure.of(selection) : FigurePart.NONE;
    FigurePart measures =
        curves && MeasuredPoint.areShown(run)
            ? MeasuresFigure.of(selection, errors)
            : FigurePart.NONE;
    List<FigurePart> parts =
        Stream.of(maps, errors, measures).filter(part -> !part.panels().isEmpty()).toList();
    List<Panel> panels = new ArrayList<>();
    Set<String> notes = new LinkedHashSet<>();
    if (!study.estimators().isEmpty() && curves) {
      notes.add("Bars and bands are 95% intervals.");
    }
    if (selection.methods().stream()
        .anyMatch(method -> method.title().endsWith(MeasureTable.TOLD))) {
      notes.add(Captions.TOLD);
    }
    notes.addAll(
        EstimatorWarnings.about(
            run, selection.methods().stream().map(RunValues.Method::key).toList()));
    int columns =
        (errors.panels().isEmpty() ? parts.stream() : Stream.of(errors))
            .mapToInt(FigurePart::columns)
            .min()
            .orElse(1);
    for (FigurePart part : parts) {
      panels.addAll(part.panels());
      notes.addAll(part.notes());
    }
    if (panels.isEmpty()) {
      panels.add(
          new Panel(
              "Nothing has been measured",
              Scale.linear("", 0, 1),
              Scale.linear("", 0, 1),
              200,
              List.of()));
    }
    return new Figure(
        selection.title(),
        Captions.study(study) + "; " + Captions.extent(run),
        String.join(" ", notes).replaceAll(" *\n[ \n]*", "\n").strip(),
        Math.min(columns, panels.size()),
        panels);
  }
}
