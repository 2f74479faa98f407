package org.changebound.study.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.changebound.model.Parameter;
import org.changebound.plot.Figure;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;
import org.changebound.plot.Scale;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Axis;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;

/**
 * The paper's figure: each change's RMSE along the sweep, over the best floor and the paper's
 * bound.
 */
public final class RmseFigure {
  private static final int MAX_PANELS = 6;
  private static final int[] ESTIMATOR_COLOURS = {
    Figure.VERMILION, Figure.BLUE, Figure.PURPLE, Figure.ORANGE, Figure.SKY
  };

  /** A row at its place along the axis, with the RMSE that counts as 1. */
  private record Placed(double x, ResultRow row, double unit) {}

  private RmseFigure() {}

  public static Figure of(Snapshot run) {
    Study study = run.study();
    List<Panel> panels = new ArrayList<>();
    boolean ratios =
        !study.estimators().isEmpty() && study.bounds().stream().anyMatch(Bound::isFloor);
    int perView = ratios ? 2 : 1;
    int wanted = 1;
    if (run.points().size() == 1) {
      panels.addAll(byParameter(run).subList(0, perView));
    } else {
      List<Axis> others = study.axes().subList(1, study.axes().size());
      Map<String, List<Integer>> slices = new LinkedHashMap<>();
      for (int point = 0; point < run.points().size(); point++) {
        slices
            .computeIfAbsent(study.coordinates(point, others), any -> new ArrayList<>())
            .add(point);
      }
      List<Parameter> changes = Parameter.changes(study.model(0));
      wanted = slices.size() * changes.size();
      for (var slice : slices.entrySet()) {
        for (Parameter change : changes) {
          if (panels.size() < perView * MAX_PANELS) {
            panels.addAll(
                alongSweep(run, slice.getKey(), slice.getValue(), change, wanted == 1)
                    .subList(0, perView));
          }
        }
      }
    }
    String footnote = study.estimators().isEmpty() ? "" : "Bars and bands are 95% intervals. ";
    if (panels.stream()
        .flatMap(panel -> panel.series().stream())
        .flatMap(series -> series.samples().stream())
        .anyMatch(Sample::hollow)) {
      footnote +=
          ResultRow.all(run).anyMatch(ResultRow::underFloor)
              ? "Hollow marks are too low, being under the floor, or rest on too few errors. "
              : "Hollow marks rest on too few errors to trust. ";
    }
    if (wanted > MAX_PANELS) {
      footnote +=
          "The first " + MAX_PANELS + " of " + wanted + " panels; report.html has them all.";
    }
    if (study.hasStatisticalBound()) {
      footnote = (footnote + "\n" + Captions.statistical(run)).strip();
    }
    String subtitle = Captions.study(study) + "; " + Captions.extent(run);
    return new Figure(study.name(), subtitle, footnote, Math.min(wanted, 2), panels);
  }

  /** The RMSE's panel, and that of its ratio to the floor. */
  private static List<Panel> alongSweep(
      Snapshot run, String slice, List<Integer> points, Parameter parameter, boolean alone) {
    Axis axis = run.study().axes().get(0);
    ToDoubleFunction<Integer> x = point -> axis.valueAt(run.study().points().get(point));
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
    String title = "RMSE of " + parameter.name() + " (samples)";
    List<Series> series = series(run.study(), placed, false);
    return List.of(
        new Panel(slice, scale, errorScale(title, series), alone ? 380 : 230, series),
        ratioPanel(
            alone ? "" : slice,
            scale,
            "RMSE of " + parameter.name() + " over the floor",
            alone ? 190 : 230,
            series(run.study(), ratios(placed), false)));
  }

  /** The floor and the estimators, each over the floor. */
  private static List<Placed> ratios(List<Placed> placed) {
    List<Placed> scaled = new ArrayList<>();
    for (Placed at : placed) {
      Double floor = at.row.method().equals(Study.FLOOR) ? (Double) at.row.mse() : at.row.floor();
      if (floor != null && floor > 0 && at.row.mse() > 0) {
        scaled.add(new Placed(at.x, at.row, Math.sqrt(floor)));
      }
    }
    return scaled;
  }

  /** The range follows the trusted intervals, as a cautious upper limit would flatten the rest. */
  private static Panel ratioPanel(
      String heading, Scale x, String title, int height, List<Series> series) {
    var range =
        series.stream()
            .flatMap(each -> each.samples().stream())
            .flatMapToDouble(
                at -> at.hollow() ? DoubleStream.of(at.y()) : DoubleStream.of(at.low(), at.high()))
            .summaryStatistics();
    double least = Math.min(range.getMin(), 0.97);
    double most = Math.max(range.getMax(), 1.1);
    Scale y = most > 10 ? Scale.logarithmic(title, least, most) : Scale.linear(title, least, most);
    return new Panel(heading, x, y, height, series);
  }

  private static List<Panel> byParameter(Snapshot run) {
    List<Placed> placed =
        ResultRow.all(run).map(row -> new Placed(row.parameter().index(), row, 1)).toList();
    List<Series> series = series(run.study(), placed, true);
    Scale y = errorScale("RMSE (rates: counts a sample; changes: samples)", series);
    Scale x = Scale.categories("Parameter", run.study().model(0).parameters());
    return List.of(
        new Panel("", x, y, 380, series),
        ratioPanel("", x, "RMSE over the floor", 190, series(run.study(), ratios(placed), true)));
  }

  private static List<Series> series(Study study, List<Placed> placed, boolean categorical) {
    List<String> methods = new ArrayList<>(List.of(Study.FLOOR));
    BoundRegistry.ALL.stream()
        .filter(bound -> !bound.isFloor())
        .forEach(bound -> methods.add(bound.name()));
    int firstEstimator = methods.size();
    study.estimators().forEach(spec -> methods.add(spec.title()));
    List<Series> series = new ArrayList<>();
    for (int i = 0; i < methods.size(); i++) {
      String method = methods.get(i);
      // Marks for one parameter stand side by side, so that none hides another.
      double shift = categorical ? 0.4 * (i + 0.5) / methods.size() - 0.2 : 0;
      List<Sample> samples =
          placed.stream()
              .filter(at -> at.row.method().equals(method))
              .map(at -> sample(at.x + shift, at.row, at.unit))
              .toList();
      int colour =
          i == 0 ? Figure.GREEN : i < firstEstimator ? Figure.INK : colourOf(i - firstEstimator);
      Style style = i == 0 ? Style.RIBBON : i < firstEstimator ? Style.DASHED : Style.MARKED_LINE;
      if (!samples.isEmpty()) {
        Style drawn = categorical ? Style.MARKS : style;
        String label =
            i < firstEstimator
                ? Captions.bound(study, method)
                : Captions.estimator(study.estimators().get(i - firstEstimator));
        series.add(new Series(label, colour, drawn, samples));
      }
    }
    return series;
  }

  static int colourOf(int estimator) {
    return ESTIMATOR_COLOURS[estimator % ESTIMATOR_COLOURS.length];
  }

  private static Sample sample(double x, ResultRow row, double unit) {
    Accuracy accuracy = row.accuracy();
    boolean unsure = row.fewErrors() || row.underFloor();
    return accuracy == null
        ? Sample.at(x, row.rmse() / unit)
        : new Sample(x, row.rmse() / unit, accuracy.low() / unit, accuracy.high() / unit, unsure);
  }

  private static Scale errorScale(String title, List<Series> series) {
    var range =
        series.stream()
            .flatMap(each -> each.samples().stream())
            .flatMapToDouble(sample -> DoubleStream.of(sample.y(), sample.high()))
            .filter(value -> value > 0)
            .summaryStatistics();
    return range.getCount() == 0
        ? Scale.logarithmic(title, 0.1, 10)
        : Scale.logarithmic(title, range.getMin(), range.getMax());
  }
}
