package org.changebound.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.series.ReadOptions;
import org.changebound.table.TableOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code segment} is to read a file. */
final class ReadFlags {
  enum DecimalMark {
    POINT,
    COMMA
  }

  enum Skipped {
    MISSING,
    ZERO
  }

  enum Negative {
    STOP,
    MISSING
  }

  @Option(
      names = "--column",
      paramLabel = "NAME",
      description = "The column of counts, or of event times, by heading or number from 1.")
  @Nullable String column;

  @Option(names = "--labels", paramLabel = "NAME", description = "The column that names the rows.")
  @Nullable String labels;

  @Option(
      names = "--exposure",
      paramLabel = "NAME",
      description = "The column of bin widths (default: one headed 'exposure').")
  @Nullable String exposure;

  @Option(
      names = "--background-column",
      paramLabel = "NAME",
      description =
          "The column of each row's measured background count; changes are sought in the ratio to it.")
  @Nullable String background;

  @Option(names = "--events", description = "The file lists event times.")
  boolean events;

  @Option(names = "--waits", description = "The file lists the waits between events.")
  boolean waits;

  @Option(
      names = "--cumulative",
      description =
          "The file lists running totals; corrections and counter resets are allowed for.")
  boolean cumulative;

  @Option(
      names = "--where",
      paramLabel = "COLUMN=VALUE",
      description = "Reads only the rows with this value. Repeatable.")
  List<String> where = new ArrayList<>();

  @Option(names = "--by", paramLabel = "COLUMN", description = "Segments each group of rows apart.")
  @Nullable String by;

  @Option(names = "--sum", description = "Adds the rows of each time, and so sums the groups.")
  boolean sum;

  @Option(
      names = "--skipped",
      paramLabel = "missing|zero",
      description = "What a period without a row stands for (default: missing).")
  Skipped skipped = Skipped.MISSING;

  @Option(
      names = "--observed",
      paramLabel = "FROM..TO",
      split = ",",
      description = "When events could be seen, as in 0..100,160..260. Repeatable.")
  List<String> observed = new ArrayList<>();

  @Option(
      names = "--unobserved",
      paramLabel = "FROM..TO",
      split = ",",
      description = "When events could not be seen. Repeatable.")
  List<String> unobserved = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "F",
      description = "Multiplies each value into a count: the bin width, for a file of rates.")
  @Nullable Double scale;

  @Option(names = "--round", description = "Rounds fractional counts.")
  boolean round;

  @Option(
      names = "--negative",
      paramLabel = "stop|missing",
      description = "What to do at a negative count (default: stop).")
  Negative negative = Negative.STOP;

  @Option(
      names = "--bin",
      paramLabel = "WIDTH",
      description =
          "A bin width (0.5; with dates 30s, 15m, 1h, 1d, 1w, 1mo, 1y), or the rows of counts to merge.")
  @Nullable String bin;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the file leaves it in doubt.")
  @Nullable DecimalMark decimal;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy|ymd",
      description = "The order in dates such as 01/02/03, where the file leaves it in doubt.")
  TableOptions.@Nullable DateOrder dateOrder;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, or the extension of a FITS file.")
  @Nullable String sheet;

  void check() {
    Subcommand.checkRange("--scale", scale, 1e-30, 1e30);
    if (Stream.of(events, waits, cumulative).filter(given -> given).count() > 1) {
      throw new InputException(
          "--events, --waits and --cumulative contradict each other. Give one of them.");
    }
    if ((events || waits)
        && (scale != null
            || exposure != null
            || labels != null
            || round
            || negative != Negative.STOP
            || skipped != Skipped.MISSING
            || sum)) {
      throw new InputException(
          "--scale, --exposure, --labels, --round, --negative, --skipped and --sum are for counts, and have no use with events. Drop them.");
    }
  }

  TableOptions table() {
    return new TableOptions(
        decimal == null ? null : Character.valueOf(decimal == DecimalMark.POINT ? '.' : ','),
        dateOrder,
        sheet,
        true);
  }

  ReadOptions series(String command) {
    ReadOptions.Kind kind =
        events
            ? ReadOptions.Kind.EVENTS
            : waits ? ReadOptions.Kind.WAITS : cumulative ? ReadOptions.Kind.CUMULATIVE : null;
    return new ReadOptions(
        kind,
        new ReadOptions.Columns(column, labels, exposure, background),
        sum,
        new ReadOptions.Values(scale, round, negative == Negative.MISSING, skipped == Skipped.ZERO),
        bin,
        new ReadOptions.Observed(observed, unobserved),
        command);
  }
}
