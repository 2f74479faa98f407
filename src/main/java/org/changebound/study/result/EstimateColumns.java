package org.changebound.study.result;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.changebound.input.table.Column;
import org.changebound.input.table.Table;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.BadAnswerException;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.spec.Study;
import org.changebound.text.Text;

/** The columns of a table that hold a user's estimates, and how a row of them is read. */
final class EstimateColumns {
  private static final String CHANGES = "changes";
  private static final String RATES = "rates";

  /** One row's estimate, once the length of its series is known. */
  interface Row {
    Estimate forLength(int length);
  }

  /**
   * The columns that hold the estimates, and each row's estimate by its number.
   *
   * @param byParameter whether each column is one of a model's parameters, and so stands for itself
   */
  record Found(List<Column> columns, boolean byParameter, IntFunction<Row> rows) {}

  private EstimateColumns() {}

  /** Empty if the table has no estimates. */
  static Optional<Found> of(Table table, Study study) {
    List<Parameter> named =
        study.parameters().stream().filter(each -> !table.headed(each.name()).isEmpty()).toList();
    // Beside its counts or its prior, the parameters of a file from simulate are the truth.
    boolean simulated = !table.headed("x1").isEmpty() || SimulatedColumns.hasAPrior(table);
    if (!table.headed(CHANGES).isEmpty() && (named.isEmpty() || simulated)) {
      return Optional.of(lists(table));
    }
    if (study.hasModel()) {
      return named.isEmpty()
          ? Optional.empty()
          : Optional.of(parameters(table, named, study.parameters().size()));
    }
    return table.headed("t1").isEmpty() || simulated
        ? Optional.empty()
        : Optional.of(numbered(table));
  }

  /** What a header needs beside the point and the trial. */
  static String wanted(Study study) {
    return (study.hasModel()
            ? "at least one of "
                + Text.listed(study.parameters().stream().map(Parameter::name))
                + "; or "
            : "")
        + "a column changes, with a list such as 48 71 in each cell";
  }

  /** Beside a model: some of its parameters, each on every trial. */
  private static Found parameters(Table table, List<Parameter> named, int dimension) {
    List<Column> used = named.stream().map(each -> table.find(table.name(), each.name())).toList();
    List<double[]> columns = numbers(used);
    return new Found(
        used,
        true,
        row -> {
          double[] estimate = new double[dimension];
          Arrays.fill(estimate, Double.NaN);
          for (int i = 0; i < named.size(); i++) {
            estimate[named.get(i).index()] = columns.get(i)[row];
            if (!(Math.abs(columns.get(i)[row]) < Estimate.LARGEST)) {
              throw new BadAnswerException(
                  "no usable " + named.get(i).name(), "Every trial needs a finite estimate");
            }
          }
          return length -> new Estimate(estimate, null);
        });
  }

  /**
   * The columns t1, t2 and so on, with any of lambda1, lambda2. A row with fewer changes leaves the
   * rest empty.
   */
  private static Found numbered(Table table) {
    List<double[]> changes = numbers(columnsOf(table, "t"));
    List<double[]> rates = numbers(columnsOf(table, "lambda"));
    return new Found(
        table.headed("(t|lambda)\\d{1,6}"),
        false,
        row ->
            length ->
                Estimate.checked(
                    filled(changes, row), rates.isEmpty() ? null : filled(rates, row), length));
  }

  private static List<Column> columnsOf(Table table, String stem) {
    return table.headed(stem + "\\d{1,6}").stream()
        .sorted(Comparator.comparingInt(EstimateColumns::ordinal))
        .toList();
  }

  /** The number in a heading such as t2. */
  static int ordinal(Column column) {
    return Integer.parseInt(column.heading().replaceAll("\\D", ""));
  }

  private static List<double[]> numbers(List<Column> columns) {
    return columns.stream().map(column -> column.numbers(false)).toList();
  }

  private static double[] filled(List<double[]> columns, int row) {
    return columns.stream()
        .mapToDouble(column -> column[row])
        .filter(value -> !Double.isNaN(value))
        .toArray();
  }

  private static Found lists(Table table) {
    Column changes = table.find(table.name(), CHANGES);
    Column rates = table.headed(RATES).isEmpty() ? null : table.find(table.name(), RATES);
    return new Found(
        rates == null ? List.of(changes) : List.of(changes, rates),
        false,
        row -> {
          double[] places = list(changes, row);
          double[] fitted = rates == null || rates.isMissing(row) ? null : list(rates, row);
          return length -> Estimate.checked(places, fitted, length);
        });
  }

  /** As people, Python, NumPy or R write one. */
  static double[] list(Column column, int row) {
    String cell = column.cell(row).strip();
    String items = cell.replaceFirst("^(c?\\(|\\[)(.*)[)\\]]$", "$2").strip();
    try {
      // A comma between digits could be a decimal mark, unless commas part the cells or brackets
      // enclose the list.
      if (column.table().source().separator() == ','
          || !items.equals(cell)
          || !items.matches(".*\\d,\\d.*")) {
        return Stream.of(items.split("[\\s,;]+"))
            .filter(item -> !item.isEmpty())
            .mapToDouble(item -> new BigDecimal(item).doubleValue())
            .toArray();
      }
    } catch (NumberFormatException notANumber) {
      throw unreadable(column, cell);
    }
    throw unreadable(column, cell);
  }

  private static BadAnswerException unreadable(Column column, String cell) {
    return new BadAnswerException(
        "'%s' as its %s".formatted(Text.clipped(cell), column.heading()),
        "Write numbers with decimal points and with spaces between them, as in 48 71, and nothing for none");
  }
}
