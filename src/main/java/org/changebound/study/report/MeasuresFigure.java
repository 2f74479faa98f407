package org.changebound.study.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.changebound.plot.Figure;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;
import org.changebound.plot.Scale;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.text.Text;

/**
 * A panel for each measure: every method over the scenarios or along the sweep, with the best
 * possible where there is one.
 */
public final class MeasuresFigure {
  private static final int MAX_PANELS = 24;
  private static final int HEIGHT = 200;
  // About what fits under a panel of the figure's whole width.
  private static final int CHARACTERS_ACROSS = 110;

  private final Snapshot run;
  private final Study study;
  private final MeasureLayout layout;
  private final List<MeasuredPoint> points;

  private MeasuresFigure(Snapshot run) {
    this.run = run;
    study = run.study();
    layout = MeasureLayout.of(study);
    points = MeasuredPoint.all(run).toList();
  }

  /** A run's figure. A model's has the RMSEs and their floors first. */
  public static Figure of(Snapshot run) {
    return MeasuredPoint.areShown(run) ? new MeasuresFigure(run).figure() : RmseFigure.of(run);
  }

  private Figure figure() {
    Figure first = study.hasModel() ? RmseFigure.of(run) : null;
    int names =
        layout.names().stream().mapToInt(name -> name.length() + 2).max().orElse(0)
            * layout.names().size();
    int columns = first != null ? first.columns() : 2 * names > CHARACTERS_ACROSS ? 1 : 2;
    List<Panel> panels = new ArrayList<>();
    for (MeasureLayout.Slice slice : layout.slices()) {
      for (MeasureLayout.Quantity quantity : MeasureLayout.quantities(study, 1)) {
        if (panels.size() <= MAX_PANELS) {
          panel(slice, quantity, columns).ifPresent(panels::add);
        }
      }
    }
    String footnote =
        first == null ? "Bars and bands are 95% intervals. " : first.footnote() + "\n";
    footnote +=
        study.estimators().stream().anyMatch(EstimatorSpec::toldCount) && first == null
            ? "† is told the number of changes. "
            : "";
    if (panels.stream()
        .flatMap(panel -> panel.series().stream())
        .flatMap(series -> series.samples().stream())
        .anyMatch(Sample::hollow)) {
      footnote += "Hollow marks take only the trials with the right number of changes. ";
    }
    if (MeasureLayout.quantities(study, 2).size() > MeasureLayout.quantities(study, 1).size()
        && points.stream().anyMatch(point -> point.changes() > 1)) {
      footnote += "\nOf several changes, only the first is drawn; measures.csv has all.";
    }
    if (panels.size() > MAX_PANELS) {
      footnote += "\nThe first " + MAX_PANELS + " panels of measures; report.html has them all.";
      panels.remove(MAX_PANELS);
    }
    if (first != null) {
      panels.addAll(0, first.panels());
    } else if (panels.isEmpty()) {
      panels.add(
          new Panel(
              "Nothing has been measured",
              across(layout.slices().get(0), 1),
              Scale.linear("", 0, 1),
              HEIGHT,
              List.of()));
    }
    return new Figure(
        study.name(),
        Captions.study(study) + "; " + Captions.extent(run),
        footnote.strip(),
        Math.min(columns, panels.size()),
        panels);
  }

  private Optional<Panel> panel(
      MeasureLayout.Slice slice, MeasureLayout.Quantity quantity, int columns) {
    int best = study.estimators().size();
    List<Series> series = new ArrayList<>();
    // The best possible is drawn first, so that it hides nothing.
    for (int drawn = 0; drawn <= best; drawn++) {
      int column = (drawn + best) % (best + 1);
      double shift = layout.names().isEmpty() ? 0 : 0.6 * (drawn + 0.5) / (best + 1) - 0.3;
      List<Sample> samples = new ArrayList<>();
      for (int i = 0; i < slice.points().size(); i++) {
        MeasuredPoint point = points.get(slice.points().get(i));
        double x = slice.places().get(i) + shift;
        point
            .find(column, quantity.measure(), quantity.index())
            .ifPresent(value -> samples.add(sample(x, point, value)));
      }
      Style style =
          !layout.names().isEmpty()
              ? Style.MARKS
              : column == best ? Style.RIBBON : Style.MARKED_LINE;
      if (!samples.isEmpty()) {
        series.add(
            new Series(
                label(column),
                column == best ? Figure.GREEN : RmseFigure.colourOf(column),
                style,
                samples));
      }
    }
    String title =
        slice.title().isEmpty()
            ? quantity.label()
            : quantity.label() + ": " + Text.clipped(slice.title());
    return Optional.of(series)
        .filter(found -> !found.isEmpty())
        .map(
            found ->
                new Panel(
                    title,
                    across(slice, columns),
                    up(quantity.measure().title(), found),
                    HEIGHT,
                    found));
  }

  /** Beside a model it is the same as in the panels of the RMSE, so that the legend has it once. */
  private String label(int column) {
    if (column == study.estimators().size()) {
      return "Best possible";
    }
    return study.hasModel()
        ? Captions.estimator(study.estimators().get(column))
        : MeasureTable.methodName(study, column);
  }

  /**
   * Where all trials gave the same, the interval's cautious limit would flatten the rest, so none
   * is drawn.
   */
  static Sample sample(double x, MeasuredPoint point, MeasuredValue value) {
    Measurement found = value.found();
    boolean spread = found.standardError() > 0;
    return new Sample(
        x,
        found.value(),
        spread ? found.low() : found.value(),
        spread ? found.high() : found.value(),
        point.isConditional(value));
  }

  private Scale across(MeasureLayout.Slice slice, int columns) {
    if (layout.names().isEmpty()) {
      double least = slice.places().get(0);
      double most = slice.places().get(slice.places().size() - 1);
      return layout.logarithmic()
          ? Scale.logarithmic(layout.axisTitle(), least, most)
          : Scale.linear(layout.axisTitle(), least, most);
    }
    int room = Math.max(4, CHARACTERS_ACROSS / columns / Math.min(layout.names().size(), 12) - 1);
    return Scale.categories(
        layout.axisTitle(),
        layout.names().stream()
            .map(name -> name.length() > room ? name.substring(0, room - 1) + "…" : name)
            .toList());
  }

  private static Scale up(String title, List<Series> series) {
    var values =
        series.stream()
            .flatMap(each -> each.samples().stream())
            .mapToDouble(Sample::y)
            .summaryStatistics();
    var ends =
        series.stream()
            .flatMap(each -> each.samples().stream())
            .flatMapToDouble(
                at -> at.hollow() ? DoubleStream.of(at.y()) : DoubleStream.of(at.low(), at.high()))
            .summaryStatistics();
    return values.getMin() > 0
            && values.getMax() > Math.max(1, MeasureLayout.LOGARITHMIC_RATIO * values.getMin())
        ? Scale.logarithmic(title, values.getMin(), ends.getMax())
        : Scale.linear(title, Math.min(0, ends.getMin()), Math.max(0, ends.getMax()));
  }
}
