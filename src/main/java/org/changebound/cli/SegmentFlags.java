package org.changebound.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.changebound.base.Setting;
import org.changebound.service.SegmentOptions;

/**
 * The flags of {@code segment}: its outputs, how it is to read a file, and the parts of its model.
 */
final class SegmentFlags {
  static final List<Flag> ALL =
      List.of(
          Flag.of(Setting.JSON, "", "Print JSON; for several files or groups, one object a line."),
          Flag.of(Setting.PLOT, "FILE", "Draw the fit into a .png or .svg file."),
          Flag.of(
              Setting.FIT,
              "FILE",
              "Write each row's fitted rate, band and probability of a change as CSV."),
          Flag.of(
              Setting.COLUMN,
              "NAME",
              "The column of counts, or of event times, by heading or number from 1."),
          Flag.of(Setting.LABELS, "NAME", "The column that names the rows."),
          Flag.of(
              Setting.EXPOSURE,
              "NAME",
              "The column of bin widths (default: one headed 'exposure')."),
          Flag.of(
              Setting.BACKGROUND_COLUMN,
              "NAME",
              "The column of each row's measured background count; changes are sought in the ratio to it."),
          Flag.of(Setting.EVENTS, "", "The file lists event times."),
          Flag.of(Setting.WAITS, "", "The file lists the waits between events."),
          Flag.of(
              Setting.CUMULATIVE,
              "",
              "The file lists running totals; corrections and counter resets are allowed for."),
          Flag.of(
                  Setting.WHERE,
                  "COLUMN=VALUE",
                  "Reads only the rows with this value; also with !=, <, <=, > or >=, in quotes. Repeatable.")
              .repeatable(),
          Flag.of(Setting.BY, "COLUMN", "Segments each group of rows apart."),
          Flag.of(Setting.SUM, "", "Adds the rows of each time, and so sums the groups."),
          word(Setting.SKIPPED, "What a period without a row stands for (default: missing)."),
          Flag.of(
                  Setting.OBSERVED,
                  "FROM..TO",
                  "When events could be seen, as in 0..100,160..260. Repeatable.")
              .list(),
          Flag.of(Setting.UNOBSERVED, "FROM..TO", "When events could not be seen. Repeatable.")
              .list(),
          Flag.of(
              Setting.SCALE,
              "F",
              "Multiplies each value into a count: the bin width, for a file of rates."),
          Flag.of(Setting.ROUND, "", "Rounds fractional counts."),
          word(Setting.NEGATIVE, "What to do at a negative count (default: stop)."),
          Flag.of(
              Setting.BIN,
              "WIDTH",
              "A bin width (0.5; with dates 30s, 15m, 1h, 1d, 1w, 1mo, 1y), or the rows of counts to merge."),
          word(Setting.DECIMAL, "The decimal mark, where the file leaves it in doubt."),
          word(
              Setting.DATE_ORDER,
              "The order in dates such as 01/02/03, where the file leaves it in doubt."),
          Flag.of(
              Setting.TIME_FORMAT,
              "PATTERN",
              "The times' form for strftime, such as '%%y%%m%%d %%H%%M%%S'; in a log, anywhere in a line."),
          Flag.of(
              Setting.SHEET,
              "NAME",
              "The sheet of a workbook, the extension of a FITS file, the path of an array in JSON, or the number of a table in a text."),
          Flag.of(
                  Setting.BACKGROUND,
                  "KIND",
                  "What the rate does between changes: ${COMPLETION-CANDIDATES} (default: auto). Only none also leaves cycles in.")
              .among(SegmentOptions.KINDS),
          Flag.of(
                  Setting.PERIOD,
                  "N",
                  "Takes out a cycle of N rows. Those of a day, week, month and year are found from dates.")
              .list(),
          Flag.of(Setting.MIN_LENGTH, "N", "The fewest rows in a segment (default: 1)."),
          Flag.of(
              Setting.CHANGES, "K|auto", "The number of changes (default: auto, which infers it)."),
          Flag.of(
              Setting.MAX_CHANGES,
              "K",
              "The most that auto reports (default: no limit; 10 with --tau)."),
          Flag.of(
              Setting.ALPHA,
              "A",
              "Use one Gamma prior for the rates, with this shape (1 if only --beta is given)."),
          Flag.of(Setting.BETA, "B", "Its inverse scale (default: alpha over the mean rate)."),
          Flag.of(
              Setting.TAU, "N", "Use the paper's prior: each change 1 to N rows after the last."),
          Flag.of(
              Setting.DISPERSION,
              "D",
              "The counts' variance over their mean; 1 for plain Poisson."));

  private SegmentFlags() {}

  private static Flag word(Setting setting, String description) {
    List<String> words = requireNonNull(SegmentOptions.WORDS.get(setting));
    return Flag.of(setting, String.join("|", words), description).among(words);
  }
}
