package org.changebound.study.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.study.spec.Axis;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.scenario.Scenario;

/**
 * How a study's points are charted against a measure, in the figure and on the page: as curves
 * along the first swept key, or else side by side.
 *
 * @param names of the points along the axis; none for curves
 */
record MeasureLayout(
    String axisTitle, boolean logarithmic, List<Slice> slices, List<String> names) {

  static final int LOGARITHMIC_RATIO = 50;

  /** The points of one chart, with their rising places on its axis. */
  record Slice(String title, List<Integer> points, List<Double> places) {}

  /** One of a measure's means. */
  record Quantity(Measure measure, int index) {
    String label() {
      return (measure.name() + " " + measure.parameter(index)).strip();
    }
  }

  static MeasureLayout of(Study study) {
    List<Integer> all = IntStream.range(0, study.points().size()).boxed().toList();
    Axis axis = study.axes().isEmpty() ? null : study.axes().get(0);
    ToDoubleFunction<Integer> place =
        point -> axis == null ? Double.NaN : axis.valueAt(study.points().get(point));
    double[] places = all.stream().mapToDouble(place).distinct().toArray();
    if (axis == null || places.length < 2 || Arrays.stream(places).anyMatch(Double::isNaN)) {
      var slice = new Slice("", all, all.stream().map(Integer::doubleValue).toList());
      return new MeasureLayout(
          study.hasModel() ? "" : "Scenario",
          false,
          List.of(slice),
          all.stream().map(study::place).toList());
    }
    List<Axis> others = study.axes().subList(1, study.axes().size());
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    all.forEach(
        point ->
            groups
                .computeIfAbsent(study.coordinates(point, others), first -> new ArrayList<>())
                .add(point));
    List<Slice> slices = new ArrayList<>();
    groups.forEach(
        (title, points) -> {
          points.sort(Comparator.comparingDouble(place));
          slices.add(new Slice(title, points, points.stream().map(place::applyAsDouble).toList()));
        });
    boolean logarithmic = isLogarithmic(axis, Arrays.stream(places).summaryStatistics());
    return new MeasureLayout(
        study.hasModel() ? axis.title() : axis.key(), logarithmic, slices, List.of());
  }

  /** Decibels are logarithms already. */
  static boolean isLogarithmic(Axis axis, DoubleSummaryStatistics range) {
    return !axis.equals(Axis.SNR_DB)
        && range.getMin() > 0
        && range.getMax() >= LOGARITHMIC_RATIO * range.getMin();
  }

  /** The means that can be charted, with at most so many changes. */
  static List<Quantity> quantities(Study study, int mostChanges) {
    int changes =
        study.points().stream()
            .mapToInt(
                point -> point.scenario().shape().map(Scenario.Shape::changes).orElse(mostChanges))
            .max()
            .orElseThrow();
    return study.measures().measures().stream()
        .flatMap(
            measure ->
                IntStream.range(0, measure.size(Math.min(changes, mostChanges)))
                    .mapToObj(index -> new Quantity(measure, index)))
        .toList();
  }
}
