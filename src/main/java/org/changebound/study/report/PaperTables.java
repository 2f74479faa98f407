package org.changebound.study.report;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.InputException;
import org.changebound.study.report.RunValues.Method;
import org.changebound.study.report.RunValues.Reported;
import org.changebound.study.report.RunValues.Value;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.PairedValue;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.text.PaperTable;
import org.changebound.text.PaperTable.Cell;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A run's results as a paper gives them, each with its standard error: the methods' measures, and
 * their differences from the reference if there is one.
 */
public final class PaperTables {
  private static final int MOST_DECIMALS = 6;
  private static final String NO_VALUE = "–";

  private final Selection selection;
  private final RunValues values;
  private final Study study;
  private final Set<String> notes = new LinkedHashSet<>();

  private PaperTables(Selection selection) {
    this.selection = selection;
    values = selection.values();
    study = selection.run().study();
  }

  public static List<PaperTable> of(Selection selection) {
    return Stream.concat(
            Stream.of(new PaperTables(selection).measures()),
            new PaperTables(selection).differences().stream())
        .toList();
  }

  /** With a single measure, the methods stand side by side. */
  private PaperTable measures() {
    List<Reported> shown = shown();
    List<Method> methods =
        selection.methods().stream()
            .filter(
                method ->
                    points()
                        .anyMatch(
                            point ->
                                shown.stream()
                                    .anyMatch(what -> values.at(point, method, what).isPresent())))
            .toList();
    if (methods.isEmpty()) {
      throw new InputException(
          "the run has no such values yet. Let it run on, or choose other curves or measures.");
    }
    boolean sideBySide = shown.size() == 1 && study.points().size() > 1;
    List<String> headings = MeasureTable.placeHeadings(study);
    if (!sideBySide) {
      headings.add("method");
    }
    int labels = headings.size();
    headings.addAll(
        sideBySide
            ? methods.stream().map(Method::title).toList()
            : shown.stream().map(Reported::label).toList());
    List<List<List<Cell>>> groups = new ArrayList<>();
    for (int point : points().toArray()) {
      List<List<Cell>> columns = shown.stream().map(what -> cells(point, methods, what)).toList();
      List<List<Cell>> rows = new ArrayList<>();
      for (int i = 0; i < (sideBySide ? 1 : methods.size()); i++) {
        int method = i;
        List<Cell> row = place(point, rows.isEmpty());
        if (sideBySide) {
          row.addAll(columns.get(0));
        } else {
          row.add(Cell.of(methods.get(method).title()));
          columns.forEach(column -> row.add(column.get(method)));
        }
        if (sideBySide
            || columns.stream().anyMatch(column -> !column.get(method).text().equals(NO_VALUE))
            || Curves.isEstimator(study, methods.get(method))) {
          rows.add(row);
        }
      }
      groups.add(rows);
    }
    if (methods.stream().anyMatch(method -> method.title().endsWith(MeasureTable.TOLD))) {
      notes.add(Captions.TOLD);
    }
    if (shown.stream().anyMatch(what -> what.measure().name().matches("hits|f1"))) {
      notes.add(Captions.margin(study));
    }
    if (study.hasStatisticalBound()
        && methods.stream().anyMatch(method -> method.column() == null)) {
      notes.add(Captions.STATISTICAL);
    }
    notes.addAll(
        EstimatorWarnings.about(selection.run(), methods.stream().map(Method::key).toList()));
    String what =
        sideBySide
            ? shown.get(0).title()
                + (shown.get(0).parameter().isEmpty() ? "" : " for " + shown.get(0).parameter())
                + ", with standard errors"
            : "Standard errors are";
    return new PaperTable(caption(what + " in parentheses."), headings, labels, groups);
  }

  /** Each method's value of one measure at one point. */
  private List<Cell> cells(int point, List<Method> methods, Reported what) {
    Map<Method, Value> found = new LinkedHashMap<>();
    methods.forEach(
        method -> values.at(point, method, what).ifPresent(value -> found.put(method, value)));
    Predicate<Method> competes =
        method ->
            Curves.isEstimator(study, method)
                && !values.point(point).stopped().contains(method.column());
    List<Value> rivals =
        found.entrySet().stream()
            .filter(each -> competes.test(each.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    double ideal = what.measure().ideal(Math.max(values.index(what), 0), study.scenario(point));
    Comparator<Value> order =
        Comparator.<Value, Boolean>comparing(each -> each.share() != null)
            .thenComparingDouble(each -> Math.abs(each.found().value() - ideal));
    int decimals = decimals(found.values().stream().map(Value::found).toList());
    List<Cell> cells = new ArrayList<>();
    for (Method method : methods) {
      Value value = found.get(method);
      if (value == null) {
        cells.add(Cell.of(NO_VALUE));
        continue;
      }
      boolean leads =
          !Double.isNaN(ideal)
              && competes.test(method)
              && !value.doubtful()
              && rivals.stream().allMatch(rival -> order.compare(value, rival) <= 0)
              && rivals.stream().anyMatch(rival -> order.compare(value, rival) < 0);
      String number =
          method.column() == null
              ? Text.rounded(value.found().value(), 3)
              : withError(value.found(), decimals);
      cells.add(
          new Cell(
              number
                  + share(value.share())
                  + noted(
                      value.doubtful(),
                      " !",
                      "! rests on too few trials to trust, or lies under its floor.")
                  + noted(leads, "", "Bold marks the best estimator at each point."),
              leads));
    }
    return cells;
  }

  private Optional<PaperTable> differences() {
    List<Reported> shown = shown().stream().filter(what -> values.index(what) >= 0).toList();
    List<String> headings = MeasureTable.placeHeadings(study);
    headings.add("method");
    int labels = headings.size();
    for (Reported what : shown) {
      headings.add(what.label());
      if (what.measure().equals(MeasureRegistry.RMSE)) {
        headings.add(PairedValue.RATIO + " " + what.parameter());
      }
    }
    List<List<List<Cell>>> groups = new ArrayList<>();
    for (int point : points().toArray()) {
      List<List<Cell>> rows = new ArrayList<>();
      for (Method method : selection.methods()) {
        Integer column = method.column();
        if (column != null
            && shown.stream()
                .anyMatch(
                    what ->
                        values
                            .point(point)
                            .pair(column, what.measure(), values.index(what))
                            .isPresent())) {
          List<Cell> row = place(point, rows.isEmpty());
          row.add(Cell.of(method.title()));
          shown.forEach(what -> row.addAll(pairCells(values.point(point), column, what)));
          rows.add(row);
        }
      }
      if (!rows.isEmpty()) {
        groups.add(rows);
      }
    }
    return study
        .reference()
        .filter(reference -> !groups.isEmpty())
        .map(
            reference ->
                new PaperTable(
                    caption(
                        "Each method less "
                            + reference.title()
                            + " on the same trials, with standard errors in parentheses. Bold marks a difference whose 95% interval leaves out 0."),
                    headings,
                    labels,
                    groups));
  }

  private List<Cell> pairCells(MeasuredPoint point, int column, Reported what) {
    PairedValue pair = point.pair(column, what.measure(), values.index(what)).orElse(null);
    boolean hasRatio = what.measure().equals(MeasureRegistry.RMSE);
    if (pair == null) {
      return Collections.nCopies(hasRatio ? 2 : 1, Cell.of(NO_VALUE));
    }
    boolean clear = pair.verdict(study.scenario(point.point())) != PairedValue.Verdict.UNCLEAR;
    var difference =
        new Cell(
            withError(pair.difference(), decimals(List.of(pair.difference())))
                + share(pair.conditional() ? point.shareCounted(pair) : null),
            clear);
    Measurement ratio = pair.ratio();
    return !hasRatio
        ? List.of(difference)
        : List.of(
            difference,
            Cell.of(ratio == null ? NO_VALUE : withError(ratio, decimals(List.of(ratio)))));
  }

  /** Unless some are chosen, the first changes; and the rates only where there is one point. */
  private List<Reported> shown() {
    return !selection.chosen().isEmpty()
        ? selection.chosen()
        : values.reported().stream()
            .filter(
                what ->
                    what.isOfARate()
                        ? study.points().size() == 1
                        : !what.parameter().matches("t\\d+")
                            || Integer.parseInt(what.parameter().substring(1))
                                <= MeasureTable.MOST_CHANGES)
            .toList();
  }

  private IntStream points() {
    return IntStream.range(0, study.points().size());
  }

  private List<Cell> place(int point, boolean shown) {
    return MeasureTable.place(values.point(point), shown).stream()
        .map(Cell::of)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private String caption(String how) {
    String title = selection.title();
    return Stream.concat(
            Stream.of(
                title.isBlank() || title.matches(".*[.?!]") ? title : title + ":",
                Captions.study(study) + "; " + Captions.extent(selection.run()) + ".",
                how),
            notes.stream())
        .collect(Collectors.joining(" "))
        .strip();
  }

  private String share(@Nullable Double counted) {
    return noted(
        counted != null,
        MeasureTable.share(requireNonNullElse(counted, 1.0)).replace('(', '[').replace(')', ']'),
        "Square brackets hold the share of the trials that a value rests on, where it leaves some out.");
  }

  /** A mark, with its explanation in the caption, where it applies. */
  private String noted(boolean applies, String mark, String note) {
    if (applies) {
      notes.add(note);
    }
    return applies ? mark : "";
  }

  /** Enough for the smallest standard error to have a digit, or two if it starts with 1 or 2. */
  private static int decimals(List<Measurement> group) {
    double least =
        group.stream()
            .mapToDouble(Measurement::standardError)
            .filter(error -> error > 0)
            .min()
            .orElse(0.003);
    return Math.max(0, -(int) Math.floor(FastMath.log10(least / 3)));
  }

  private static String withError(Measurement found, int decimals) {
    double error = found.standardError();
    if (decimals > MOST_DECIMALS || Math.abs(found.value()) >= 1e7) {
      return Text.rounded(found.value(), 4)
          + " ("
          + (Double.isNaN(error) ? NO_VALUE : Text.rounded(error, 2))
          + ")";
    }
    DoubleFunction<String> fixed =
        value -> BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString();
    return fixed.apply(found.value())
        + " ("
        + (Double.isNaN(error) ? NO_VALUE : fixed.apply(error))
        + ")";
  }
}
