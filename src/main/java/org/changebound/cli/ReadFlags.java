package org.changebound.cli;

import static org.changebound.base.Setting.BACKGROUND_COLUMN;
import static org.changebound.base.Setting.BIN;
import static org.changebound.base.Setting.BY;
import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.CUMULATIVE;
import static org.changebound.base.Setting.DATE_ORDER;
import static org.changebound.base.Setting.DECIMAL;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.EXPOSURE;
import static org.changebound.base.Setting.LABELS;
import static org.changebound.base.Setting.NEGATIVE;
import static org.changebound.base.Setting.OBSERVED;
import static org.changebound.base.Setting.ROUND;
import static org.changebound.base.Setting.SCALE;
import static org.changebound.base.Setting.SHEET;
import static org.changebound.base.Setting.SKIPPED;
import static org.changebound.base.Setting.SUM;
import static org.changebound.base.Setting.TIME_FORMAT;
import static org.changebound.base.Setting.UNOBSERVED;
import static org.changebound.base.Setting.WAITS;
import static org.changebound.base.Setting.WHERE;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.changebound.base.Setting;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code segment} is to read a file. */
final class ReadFlags {
  enum DecimalMark {
    POINT,
    COMMA
  }

  enum DateOrder {
    DMY,
    MDY,
    YMD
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
      description =
          "Reads only the rows with this value; also with !=, <, <=, > or >=, in quotes. Repeatable.")
  List<String> where = new ArrayList<>();

  @Option(names = "--by", paramLabel = "COLUMN", description = "Segments each group of rows apart.")
  @Nullable String by;

  @Option(names = "--sum", description = "Adds the rows of each time, and so sums the groups.")
  boolean sum;

  @Option(
      names = "--skipped",
      paramLabel = "missing|zero",
      description = "What a period without a row stands for (default: missing).")
  @Nullable Skipped skipped;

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
  @Nullable Negative negative;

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
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--time-format",
      paramLabel = "PATTERN",
      description =
          "The times' form for strftime, such as '%%y%%m%%d %%H%%M%%S'; in a log, anywhere in a line.")
  @Nullable String timeFormat;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description =
          "The sheet of a workbook, the extension of a FITS file, the path of an array in JSON, or the number of a table in a text.")
  @Nullable String sheet;

  /** Checks the flags, and gives them as choices. */
  List<Setting.Choice> choices() {
    Subcommand.checkRange("--scale", scale, 1e-30, 1e30);
    List<Setting.Choice> given = new ArrayList<>();
    add(given, SHEET, sheet);
    add(given, TIME_FORMAT, timeFormat);
    add(given, DATE_ORDER, dateOrder);
    add(given, DECIMAL, decimal);
    add(given, WHERE, where);
    add(given, BY, by);
    add(given, SUM, sum);
    add(given, EVENTS, events);
    add(given, WAITS, waits);
    add(given, CUMULATIVE, cumulative);
    add(given, COLUMN, column);
    add(given, LABELS, labels);
    add(given, EXPOSURE, exposure);
    add(given, BACKGROUND_COLUMN, background);
    add(given, SCALE, scale == null ? null : Text.exact(scale));
    add(given, ROUND, round);
    add(given, NEGATIVE, negative);
    add(given, SKIPPED, skipped);
    add(given, OBSERVED, observed);
    add(given, UNOBSERVED, unobserved);
    add(given, BIN, bin);
    return given;
  }

  private static void add(List<Setting.Choice> given, Setting setting, @Nullable Object value) {
    if (value instanceof List<?> several) {
      several.forEach(each -> add(given, setting, each));
    } else if (value instanceof Enum<?> word) {
      given.add(setting.of(word.name().toLowerCase(Locale.ROOT)));
    } else if (value instanceof String text) {
      given.add(setting.of(text));
    } else if (Boolean.TRUE.equals(value)) {
      given.add(setting.on());
    }
  }
}
