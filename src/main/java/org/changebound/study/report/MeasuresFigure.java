package org.changebound.study.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Scale;
import org.changebound.study.report.RunValues.Method;
import org.changebound.study.report.RunValues.Reported;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.text.Text;

/**
 * A panel for each measure: every method over the scenarios or along the sweep, with the best
 * possible where there is one.
 */
final class MeasuresFigure {
  private static final int MAX_PANELS = 24;
  private static final int HEIGHT = 200;
  private static final int HEIGHT_ALONE = 380;
  // About what fits under a panel of the figure's whole width.
  private static final int CHARACTERS_ACROSS = 110;
  // And about the marks that fit in one of half that width.
  private static final int MARKS_ACROSS = 36;

  private final Selection selection;
  private final RunValues values;
  private final MeasureLayout layout;
  private final Curves curves;

  private MeasuresFigure(Selection selection) {
    this.selection = selection;
    values = selection.values();
    layout = MeasureLayout.of(selection.run().study());
    curves = new Curves(selection);
  }

  /** It follows a model's panels of the RMSE, if there are any, and takes their columns. */
  static FigurePart of(Selection selection, FigurePart errors) {
    return new MeasuresFigure(selection).part(errors);
  }

  private FigurePart part(FigurePart errors) {
    List<Reported> measured =
        values.reported().stream().filter(each -> values.index(each) >= 0).toList();
    List<Reported> shown =
        selection.chosen().isEmpty()
            ? measured.stream()
                .filter(
                    each -> !(each.measure() instanceof ChangeMeasure) || values.index(each) == 0)
                .toList()
            : selection.chosen().stream().filter(measured::contains).toList();
    List<Reported> drawn =
        shown.stream()
            .filter(
                each ->
                    !each.measure().equals(MeasureRegistry.RMSE)
                        || errors.panels().isEmpty()
                        || addsToTheErrors(each))
            .toList();
    int count = drawn.size() * layout.slices().size();
    int names =
        layout.names().stream().mapToInt(name -> name.length() + 2).max().orElse(0)
            * layout.names().size();
    boolean wide =
        count == 1
            || 2 * names > CHARACTERS_ACROSS
            || layout.names().size() * curves.methods().size() > MARKS_ACROSS;
    int columns = !errors.panels().isEmpty() ? errors.columns() : wide ? 1 : 2;
    List<Panel> panels = new ArrayList<>();
    for (MeasureLayout.Slice slice : layout.slices()) {
      for (Reported what : drawn) {
        if (panels.size() <= MAX_PANELS) {
          panel(
                  slice,
                  what,
                  columns,
                  count == 1 && errors.panels().isEmpty() ? HEIGHT_ALONE : HEIGHT)
              .ifPresent(panels::add);
        }
      }
    }
    List<String> notes = new ArrayList<>();
    if (panels.stream()
        .flatMap(panel -> panel.series().stream())
        .flatMap(series -> series.samples().stream())
        .anyMatch(Sample::hollow)) {
      notes.add(
          selection.run().trialsFailed() > 0
              ? "Hollow marks leave out failed trials, or those with a wrong number of changes."
              : "Hollow marks take only the trials with the right number of changes.");
    }
    if (selection.chosen().isEmpty() && shown.size() < measured.size()) {
      notes.add("\nOf several changes, only the first is drawn; measures.csv has all.");
    }
    if (panels.size() > MAX_PANELS) {
      notes.add("\nThe first " + MAX_PANELS + " panels of measures; report.html has them all.");
      panels.remove(MAX_PANELS);
    }
    return new FigurePart(panels, columns, notes);
  }

  /** Whether some method has this RMSE as a measure, but no row in results.csv. */
  private boolean addsToTheErrors(Reported what) {
    return IntStream.range(0, selection.run().points().size())
        .mapToObj(values::point)
        .anyMatch(
            point ->
                curves.methods().stream()
                    .flatMap(method -> Stream.ofNullable(method.column()))
                    .anyMatch(
                        column ->
                            !point.tally().of(column).hasErrorMatrix()
                                && point
                                    .find(column, what.measure(), values.index(what))
                                    .isPresent()));
  }

  private Optional<Panel> panel(MeasureLayout.Slice slice, Reported what, int columns, int height) {
    List<Method> methods =
        curves.methods().stream().filter(method -> method.column() != null).toList();
    boolean sideBySide = !layout.names().isEmpty();
    List<Series> series = new ArrayList<>();
    for (int drawn = 0; drawn < methods.size(); drawn++) {
      Method method = methods.get(drawn);
      List<Sample> samples = new ArrayList<>();
      for (int i = 0; i < slice.points().size(); i++) {
        MeasuredPoint point = values.point(slice.points().get(i));
        double x = slice.places().get(i) + (sideBySide ? Curves.shift(drawn, methods.size()) : 0);
        point
            .find(requireNonNull(method.column()), what.measure(), values.index(what))
            .ifPresent(value -> samples.add(sample(x, point, value)));
      }
      if (!samples.isEmpty()) {
        series.add(curves.series(method, sideBySide, samples));
      }
    }
    String title =
        slice.title().isEmpty() ? what.label() : what.label() + ": " + Text.clipped(slice.title());
    return Optional.of(series)
        .filter(found -> !found.isEmpty())
        .map(
            found ->
                new Panel(title, across(slice, columns), up(what.title(), found), height, found));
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
    var heights =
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
    return heights.getMin() > 0
            && heights.getMax() > Math.max(1, MeasureLayout.LOGARITHMIC_RATIO * heights.getMin())
        ? Scale.logarithmic(title, heights.getMin(), ends.getMax())
        : Scale.linear(title, Math.min(0, ends.getMin()), Math.max(0, ends.getMax()));
  }
}
