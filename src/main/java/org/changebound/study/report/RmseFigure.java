package org.changebound.study.report;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.model.Parameter;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;
import org.changebound.plot.Scale;
import org.changebound.study.report.RunValues.Method;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Axis;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.scenario.Sampling;

/**
 * The paper's figure: each change's RMSE along the sweep, over the best floor and the paper's
 * bound.
 */
final class RmseFigure {
  private static final int MAX_VIEWS = 6;
  // What lies under the estimators may take this share of the axis, as a multiple of theirs.
  private static final double ROOM_BELOW = 0.4;
  // A posterior mean is never quite on a sample, so it errs by a trifle where it is never wrong.
  private static final double TRIFLE = 0.01;

  /** A row at its place along the axis, with the RMSE that counts as 1. */
  private record Placed(double x, ResultRow row, double unit) {}

  private final Selection selection;
  private final Snapshot run;
  private final Study study;
  private final Curves curves;
  private final boolean ratios;
  private final Set<String> notes = new LinkedHashSet<>();

  private RmseFigure(Selection selection) {
    this.selection = selection;
    run = selection.run();
    study = run.study();
    curves = new Curves(selection);
    ratios =
        curves.methods().stream().anyMatch(method -> Curves.isEstimator(study, method))
            && curves.methods().stream().anyMatch(method -> method.key().equals(Study.FLOOR));
  }

  /** It has no panels if no RMSE of a model is chosen. */
  static FigurePart of(Selection selection) {
    return new RmseFigure(selection).part();
  }

  private FigurePart part() {
    List<Parameter> parameters = parameters();
    List<Panel> panels = new ArrayList<>();
    int views = run.points().size() == 1 ? 1 : 0;
    if (parameters.isEmpty()) {
      return FigurePart.NONE;
    } else if (views == 1) {
      panels.addAll(byParameter(parameters));
    } else {
      List<Axis> others = study.axes().subList(1, study.axes().size());
      Map<String, List<Integer>> slices = new LinkedHashMap<>();
      for (int point = 0; point < run.points().size(); point++) {
        slices
            .computeIfAbsent(study.coordinates(point, others), any -> new ArrayList<>())
            .add(point);
      }
      boolean alone = slices.size() * parameters.size() == 1;
      for (var slice : slices.entrySet()) {
        for (Parameter parameter : parameters) {
          if (views++ < MAX_VIEWS) {
            panels.addAll(alongSweep(slice.getKey(), slice.getValue(), parameter, alone));
          }
        }
      }
    }
    if (views > MAX_VIEWS) {
      notes.add("The first " + MAX_VIEWS + " of " + views + " panels; report.html has them all.");
    }
    if (study.hasStatisticalBound()) {
      notes.add("\n" + Captions.statistical(run));
    }
    return new FigurePart(panels, Math.min(views, 2), List.copyOf(notes));
  }

  private List<Parameter> parameters() {
    if (selection.chosen().isEmpty()) {
      return study.parameters().stream()
          .filter(each -> each.isChange() || run.points().size() == 1)
          .toList();
    }
    return study.parameters().stream()
        .filter(
            each ->
                selection
                    .chosen()
                    .contains(new RunValues.Reported(MeasureRegistry.RMSE, each.name())))
        .toList();
  }

  private List<Panel> alongSweep(
      String slice, List<Integer> points, Parameter parameter, boolean alone) {
    Axis axis = study.axes().get(0);
    ToDoubleFunction<Integer> x = point -> axis.valueAt(study.points().get(point));
    List<Placed> placed =
        points.stream()
            .sorted(Comparator.comparingDouble(x))
            .flatMap(point -> ResultRow.of(run, point, parameter).stream())
            .map(row -> new Placed(x.applyAsDouble(row.point()), row, 1))
            .toList();
    var range = points.stream().mapToDouble(x).summaryStatistics();
    Scale scale =
        MeasureLayout.isLogarithmic(axis, range)
            ? Scale.logarithmic(axis.title(), range.getMin(), range.getMax())
            : Scale.linear(axis.title(), range.getMin(), range.getMax());
    String title = "RMSE of " + parameter.name();
    Panel errors =
        errorPanel(
            slice,
            scale,
            title + (parameter.isChange() ? " (samples)" : " (counts a sample)"),
            alone ? 380 : 230,
            placed,
            false);
    return !ratios
        ? List.of(errors)
        : List.of(
            errors,
            ratioPanel(
                alone ? "" : slice,
                scale,
                title + " over the floor",
                alone ? 190 : 230,
                series(ratios(placed), false)));
  }

  private List<Panel> byParameter(List<Parameter> parameters) {
    List<Placed> placed =
        parameters.stream()
            .flatMap(parameter -> ResultRow.of(run, 0, parameter).stream())
            .map(row -> new Placed(parameters.indexOf(row.parameter()), row, 1))
            .toList();
    Scale x = Scale.categories("Parameter", parameters.stream().map(Parameter::name).toList());
    Panel errors =
        errorPanel("", x, "RMSE (rates: counts a sample; changes: samples)", 380, placed, true);
    return !ratios
        ? List.of(errors)
        : List.of(
            errors, ratioPanel("", x, "RMSE over the floor", 190, series(ratios(placed), true)));
  }

  /** The floor and the estimators, each over the floor. */
  private List<Placed> ratios(List<Placed> placed) {
    List<Placed> scaled = new ArrayList<>();
    for (Placed at : placed) {
      Double floor = at.row.method().equals(Study.FLOOR) ? (Double) at.row.mse() : at.row.floor();
      if (floor != null && floor > 0 && isSeen(at.row)) {
        scaled.add(new Placed(at.x, at.row, Math.sqrt(floor)));
      }
    }
    return scaled;
  }

  /**
   * The axis follows the estimators and the floor beside them. A bound far below would squeeze them
   * into a band, so it gets only some room, unless it was asked for by name.
   */
  private Panel errorPanel(
      String heading, Scale x, String title, int height, List<Placed> placed, boolean sideBySide) {
    List<Series> series = series(placed, sideBySide);
    var all = ends(series.stream().flatMap(each -> each.samples().stream()));
    if (all.getCount() == 0) {
      return new Panel(heading, x, Scale.logarithmic(title, 0.1, 10), height, series);
    }
    Set<String> shown = curves.methods().stream().map(Method::key).collect(Collectors.toSet());
    List<Placed> drawn =
        placed.stream().filter(at -> shown.contains(at.row.method()) && isSeen(at.row)).toList();
    Set<Double> seen =
        drawn.stream()
            .filter(at -> at.row.accuracy() != null)
            .map(Placed::x)
            .collect(Collectors.toSet());
    var wanted =
        ends(
            drawn.stream()
                .filter(
                    at ->
                        seen.contains(at.x)
                            && (selection.namesCurves()
                                || at.row.accuracy() != null
                                || at.row.method().equals(Study.FLOOR)))
                .map(at -> sample(at.x, at.row, 1)));
    double reach =
        wanted.getCount() == 0
            ? 0
            : wanted.getMin() / FastMath.pow(wanted.getMax() / wanted.getMin(), ROOM_BELOW);
    double least =
        ends(series.stream().flatMap(each -> each.samples().stream()).filter(at -> at.y() >= reach))
            .getMin();
    Scale y = Scale.fitted(title, least, all.getMax());
    series.stream()
        .filter(
            each ->
                each.samples().stream().anyMatch(at -> at.y() > 0 && at.y() < y.least())
                    && each.style() != Style.RIBBON)
        .forEach(each -> notes.add(each.label() + " lies below the axis where it is not drawn."));
    return new Panel(heading, x, y, height, series);
  }

  private static DoubleSummaryStatistics ends(Stream<Sample> samples) {
    return samples
        .flatMapToDouble(at -> DoubleStream.of(at.low(), at.high()))
        .filter(value -> value > 0)
        .summaryStatistics();
  }

  private static Panel ratioPanel(
      String heading, Scale x, String title, int height, List<Series> series) {
    var range = ends(series.stream().flatMap(each -> each.samples().stream()));
    double least = Math.min(range.getMin(), 0.97);
    double most = Math.max(range.getMax(), 1.1);
    return new Panel(
        heading,
        x,
        most > 10 ? Scale.fitted(title, least, most) : Scale.linear(title, least, most),
        height,
        series);
  }

  private List<Series> series(List<Placed> placed, boolean sideBySide) {
    List<Method> methods = curves.methods();
    List<Series> series = new ArrayList<>();
    for (int i = 0; i < methods.size(); i++) {
      Method method = methods.get(i);
      double shift = sideBySide ? Curves.shift(i, methods.size()) : 0;
      List<Placed> own =
          placed.stream().filter(at -> at.row.method().equals(method.key())).toList();
      own.forEach(at -> noteDoubts(at.row));
      if (!own.isEmpty()) {
        series.add(
            curves.series(
                method,
                sideBySide,
                own.stream().map(at -> sample(at.x + shift, at.row, at.unit)).toList()));
      }
    }
    return series;
  }

  private void noteDoubts(ResultRow row) {
    if (row.accuracy() != null && !isSeen(row)) {
      notes.add("A curve has no mark where no error was seen.");
    } else if (row.underFloor()) {
      notes.add("Hollow marks under the floor are too low.");
    } else if (row.fewErrors()) {
      notes.add("Hollow marks rest on too few trials to trust, and have no interval.");
    } else if (row.conditional()) {
      notes.add("Hollow marks leave out failed trials.");
    }
  }

  /**
   * False if no error was seen. Importance weights make real errors small, so only the floor can
   * tell.
   */
  private boolean isSeen(ResultRow row) {
    double least =
        study.sampling() == Sampling.PLAIN && row.parameter().isChange()
            ? TRIFLE / (double) row.trials()
            : TRIFLE * requireNonNullElse(row.floor(), 0.0);
    return row.mse() > (row.fewErrors() ? least : 0);
  }

  /** An interval that cannot be trusted may span many decades, so none is drawn. */
  private Sample sample(double x, ResultRow row, double unit) {
    Accuracy accuracy = row.accuracy();
    double y = isSeen(row) ? row.rmse() / unit : 0;
    return accuracy == null || row.fewErrors()
        ? new Sample(x, y, y, y, row.fewErrors())
        : new Sample(
            x,
            y,
            accuracy.low() / unit,
            accuracy.high() / unit,
            row.underFloor() || row.conditional());
  }
}
