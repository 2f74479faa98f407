package org.changebound.study.result;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.input.format.TableFile;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Column;
import org.changebound.input.table.Table;
import org.changebound.study.estimator.BadAnswerException;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.text.Text;

/**
 * A user's estimates for a study's trials, read from a table with the columns point and trial, and
 * those of {@link EstimateColumns}.
 */
public final class EstimateTable {
  private record Entry(int row, EstimateColumns.Row estimate) {}

  private final Table table;
  private final EstimateColumns.Found columns;
  private final SimulatedColumns simulated;
  // The entries of trial 0, 1, 2 and so on.
  private final Map<Integer, List<Entry>> byPoint = new HashMap<>();

  /** Each of the points must have each of the study's trials exactly once. */
  public static EstimateTable read(Path file, Study study, List<Integer> points) {
    try {
      return new EstimateTable(TableFile.plain(file), study, points);
    } catch (AmbiguousInputException ambiguity) {
      throw new InputException(
          ambiguity.cause() + " Save the estimates alone, as CSV with decimal points.");
    }
  }

  private EstimateTable(Table table, Study study, List<Integer> points) {
    this.table = table;
    String name = table.name();
    boolean numbered =
        !table.headed("trial").isEmpty()
            && (points.size() == 1 || !table.headed("point").isEmpty());
    columns =
        (numbered ? EstimateColumns.of(table, study) : Optional.<EstimateColumns.Found>empty())
            .orElseThrow(
                () ->
                    new InputException(
                        "%s needs a header with %s, and %s."
                            .formatted(
                                name,
                                points.size() > 1 ? "point, trial" : "trial",
                                EstimateColumns.wanted(study))));
    simulated = new SimulatedColumns(table, columns.columns());
    refuseRivalColumns();
    double[] pointColumn =
        table.headed("point").isEmpty() ? null : table.find(name, "point").numbers(true);
    double[] trialColumn = table.find(name, "trial").numbers(true);
    Map<Long, Map<Long, Entry>> found = new HashMap<>();
    for (int row = 0; row < table.size(); row++) {
      long point =
          pointColumn == null
              ? points.get(0)
              : index(
                  table, row, "point", pointColumn, points.get(0), points.get(points.size() - 1));
      long trial = index(table, row, "trial", trialColumn, 0, study.trials() - 1);
      int at = row;
      var entry = new Entry(row, locating(row, trial, () -> columns.rows().apply(at)));
      if (found.computeIfAbsent(point, none -> new HashMap<>()).put(trial, entry) != null) {
        throw table.error(
            row, "trial " + trial + " of point " + point + " is repeated. Keep one row for it.");
      }
    }
    points.forEach(
        point ->
            byPoint.put(
                point,
                inOrder(name, point, found.getOrDefault((long) point, Map.of()), study.trials())));
  }

  /** Without its counts, nothing else could tell another study's truth from an estimate. */
  private void refuseRivalColumns() {
    List<Column> rivals =
        simulated.unknown().stream()
            .filter(column -> column.hasWord("(t|lambda)\\d+") && column.hasWord("hat|est\\w*"))
            .toList();
    if (!rivals.isEmpty() && SimulatedColumns.hasAPrior(table) && !simulated.hasCounts()) {
      throw new InputException(
          "%s looks like simulate's file, so %s would be the truth, and %s would not be used. Remove what simulate wrote there, and give your estimates those headings."
              .formatted(table.name(), Column.titles(columns.columns()), Column.titles(rivals)));
    }
  }

  /** A sentence on the columns that play no part, if there are any. */
  public List<String> warnings() {
    return simulated.unknown().isEmpty()
        ? List.of()
        : List.of(
            "%s: the estimates were read from %s. Not used: %s."
                .formatted(
                    table.name(),
                    Column.titles(columns.columns()),
                    Column.titles(simulated.unknown())));
  }

  String name() {
    return table.name();
  }

  EstimateColumns.Found columns() {
    return columns;
  }

  SimulatedColumns simulated() {
    return simulated;
  }

  /** Throws if what the trial's row still has of a series or its truth is another's. */
  Estimate checkedEstimate(int point, long number, Trial trial) {
    Entry entry = requireNonNull(byPoint.get(point)).get((int) number);
    Optional<String> other =
        locating(entry.row, number, () -> simulated.differenceFrom(trial, entry.row));
    if (other.isPresent()) {
      throw table.error(
          entry.row,
          "this is not trial %s of point %s of this study: %s. Give score the same study, --set and --generator as simulate, or remove that column if it is something else."
              .formatted(number, point, other.get()));
    }
    if (simulated.saysFailed(entry.row)) {
      throw table.error(
          entry.row,
          "trial %s is marked as failed, and its empty cells would be scored as no change. To measure an estimator that fails, run it with on-failure = count."
              .formatted(number));
    }
    return locating(entry.row, number, () -> entry.estimate.forLength(trial.counts().length));
  }

  /** The estimator that gives one point's rows as its answers. */
  StudyEstimator at(int point) {
    List<Entry> entries = requireNonNull(byPoint.get(point));
    return new StudyEstimator() {
      @Override
      public String name() {
        return table.name();
      }

      @Override
      public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
        return new Session() {
          @Override
          public Estimate estimate(long number, Trial trial) {
            Entry entry = entries.get((int) number);
            return locating(
                entry.row, number, () -> entry.estimate.forLength(trial.counts().length));
          }

          @Override
          public double seconds(double waited) {
            return Double.NaN;
          }
        };
      }
    };
  }

  private <T> T locating(int row, long trial, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (BadAnswerException bad) {
      throw table.error(
          row,
          "trial %s has %s. %s.".formatted(trial, bad.given().replaceFirst(",$", ""), bad.fix()));
    }
  }

  private static long index(
      Table table, int row, String what, double[] column, long first, long last) {
    double value = column[row];
    if (!(value >= (double) first && value <= (double) last && value == Math.rint(value))) {
      throw table.error(
          row,
          "%s %s is not among those to be scored, %s to %s. Give score the same study and flags as simulate."
              .formatted(what, Text.exact(value), first, last));
    }
    return (long) value;
  }

  private static List<Entry> inOrder(
      String name, int point, Map<Long, Entry> byTrial, long trials) {
    if (byTrial.size() < trials) {
      long first =
          LongStream.range(0, trials)
              .filter(trial -> !byTrial.containsKey(trial))
              .findFirst()
              .orElseThrow();
      throw new InputException(
          "%s: point %s is missing %s of the study's %s, first trial %s. Leaving out hard trials would flatter an estimator; add them, or give score the same --trials and --point as simulate."
              .formatted(
                  name,
                  point,
                  Text.grouped(trials - byTrial.size()),
                  Text.count(trials, "trial"),
                  first));
    }
    return LongStream.range(0, trials).mapToObj(byTrial::get).toList();
  }
}
