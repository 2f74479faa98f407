package org.changebound.study.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.HeatMap;
import org.changebound.plot.Scale;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.report.RunValues.Method;
import org.changebound.study.report.RunValues.Reported;
import org.changebound.study.report.RunValues.Value;
import org.changebound.study.spec.Axis;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.measure.Unit;
import org.changebound.text.Text;

/** For a grid of two swept keys: a heat map of one measure for each method, all on one scale. */
final class HeatMaps {
  private static final int MAX_PANELS = 24;
  private static final int MOST_DIGITS = 3;

  private record Placed(int x, int y, Value value) {}

  private final Selection selection;
  private final Study study;
  private final List<Axis> axes;
  private final List<String> across;
  private final List<String> up;

  private HeatMaps(Selection selection) {
    this.selection = selection;
    study = selection.run().study();
    axes = varied(study);
    across = ticks(study, axes.get(0));
    up = ticks(study, axes.get(1));
  }

  static boolean suit(Study study) {
    return varied(study).size() >= 2 && !grids(study).isEmpty();
  }

  /** Of the chosen measures, or else of the first that has values on the grid. */
  static FigurePart of(Selection selection) {
    return suit(selection.run().study()) ? new HeatMaps(selection).part() : FigurePart.NONE;
  }

  private static List<Axis> varied(Study study) {
    return study.axes().stream().filter(axis -> ticks(study, axis).size() > 1).toList();
  }

  /** Numbers in their order, and words as the study lists them. */
  private static List<String> ticks(Study study, Axis axis) {
    return study.points().stream()
        .filter(point -> point.swept().containsKey(axis.key()))
        .sorted(Comparator.comparingDouble(axis::valueAt))
        .map(axis::textAt)
        .distinct()
        .toList();
  }

  /** The points of each scenario, and of each value of any further key, that have both keys. */
  private static Map<String, List<Integer>> grids(Study study) {
    List<Axis> axes = varied(study);
    Map<String, List<Integer>> grids = new LinkedHashMap<>();
    for (int point = 0; point < study.points().size(); point++) {
      Map<String, Object> swept = study.points().get(point).swept();
      if (swept.containsKey(axes.get(0).key()) && swept.containsKey(axes.get(1).key())) {
        grids
            .computeIfAbsent(
                study.coordinates(point, axes.subList(2, axes.size())), first -> new ArrayList<>())
            .add(point);
      }
    }
    return grids;
  }

  private FigurePart part() {
    List<Panel> panels = new ArrayList<>();
    boolean chosen = !selection.chosen().isEmpty();
    for (Reported what : chosen ? selection.chosen() : selection.values().reported()) {
      if (chosen ? panels.size() <= MAX_PANELS : panels.isEmpty()) {
        panels.addAll(panels(what));
      }
    }
    List<String> notes = new ArrayList<>();
    if (panels.stream()
        .flatMap(panel -> requireNonNull(panel.heat()).cells().stream())
        .anyMatch(cell -> cell.text().endsWith("*"))) {
      notes.add(
          "A cell with * leaves some trials out, rests on too few trials, or lies under its floor.");
    }
    if (panels.size() > MAX_PANELS) {
      notes.add("The first " + MAX_PANELS + " heat maps are drawn.");
    }
    return new FigurePart(
        panels.subList(0, Math.min(panels.size(), MAX_PANELS)), Math.min(panels.size(), 2), notes);
  }

  private List<Panel> panels(Reported what) {
    Map<String, List<Placed>> maps = new LinkedHashMap<>();
    grids(study)
        .forEach(
            (grid, points) -> {
              for (Method method : selection.methods()) {
                // A bound far below would take most of the colours.
                if (maps.size() <= MAX_PANELS
                    && (selection.namesCurves()
                        || BoundRegistry.find(method.key()).isEmpty()
                        || study.estimators().isEmpty())) {
                  List<Placed> cells = cells(points, method, what);
                  if (!cells.isEmpty()) {
                    maps.put(
                        what.label()
                            + ": "
                            + method.title()
                            + (grid.isEmpty() ? "" : ", " + Text.clipped(grid)),
                        cells);
                  }
                }
              }
            });
    if (maps.isEmpty()) {
      return List.of();
    }
    Scale colours = scale(what, maps.values().stream().flatMap(List::stream).toList());
    int height = Math.max(150, Math.min(300, 30 * up.size()));
    return maps.entrySet().stream()
        .map(
            map ->
                new Panel(
                    map.getKey(),
                    Scale.categories(title(axes.get(0)), across),
                    Scale.categories(title(axes.get(1)), up),
                    height,
                    List.of(),
                    HeatMap.of(
                        colours, map.getValue().stream().map(at -> cell(colours, at)).toList())))
        .toList();
  }

  private List<Placed> cells(List<Integer> points, Method method, Reported what) {
    List<Placed> cells = new ArrayList<>();
    for (int point : points) {
      Point at = study.points().get(point);
      selection
          .values()
          .at(point, method, what)
          .ifPresent(
              value ->
                  cells.add(
                      new Placed(
                          across.indexOf(axes.get(0).textAt(at)),
                          up.indexOf(axes.get(1).textAt(at)),
                          value)));
    }
    return cells;
  }

  /** It spans the cells that can be trusted, as the others may lie many decades lower. */
  private static Scale scale(Reported what, List<Placed> cells) {
    Set<List<Integer>> doubted =
        cells.stream()
            .filter(at -> at.value.doubtful())
            .map(at -> List.of(at.x, at.y))
            .collect(Collectors.toSet());
    List<Placed> trusted =
        cells.stream().filter(at -> !doubted.contains(List.of(at.x, at.y))).toList();
    double most = cells.stream().mapToDouble(at -> at.value.found().value()).max().orElseThrow();
    double least =
        (trusted.isEmpty() ? cells : trusted)
            .stream().mapToDouble(at -> at.value.found().value()).min().orElseThrow();
    boolean bounded = what.measure().unit() == Unit.SHARE || what.measure().unit() == Unit.SCORE;
    return least > 0 && !bounded
        ? Scale.fitted(what.title(), least, most)
        : Scale.linear(what.title(), least, most);
  }

  private static HeatMap.Cell cell(Scale colours, Placed at) {
    double value = at.value.found().value();
    String mark = at.value.doubtful() || at.value.share() != null ? "*" : "";
    return HeatMap.cell(
        colours,
        at.x,
        at.y,
        value,
        Text.rounded(value, Math.abs(value) < 0.1 ? MOST_DIGITS - 1 : MOST_DIGITS) + mark);
  }

  private String title(Axis axis) {
    return study.hasModel() ? axis.title() : axis.key();
  }
}
