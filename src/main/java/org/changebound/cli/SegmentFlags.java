package org.changebound.cli;

import static java.util.Objects.requireNonNull;
import static org.changebound.base.Setting.ALPHA;
import static org.changebound.base.Setting.BACKGROUND;
import static org.changebound.base.Setting.BACKGROUND_COLUMN;
import static org.changebound.base.Setting.BETA;
import static org.changebound.base.Setting.BIN;
import static org.changebound.base.Setting.BY;
import static org.changebound.base.Setting.CHANGES;
import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.CUMULATIVE;
import static org.changebound.base.Setting.DATE_ORDER;
import static org.changebound.base.Setting.DECIMAL;
import static org.changebound.base.Setting.DISPERSION;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.EXPOSURE;
import static org.changebound.base.Setting.FIT;
import static org.changebound.base.Setting.JSON;
import static org.changebound.base.Setting.LABELS;
import static org.changebound.base.Setting.MAX_CHANGES;
import static org.changebound.base.Setting.MIN_LENGTH;
import static org.changebound.base.Setting.NEGATIVE;
import static org.changebound.base.Setting.OBSERVED;
import static org.changebound.base.Setting.PERIOD;
import static org.changebound.base.Setting.PLOT;
import static org.changebound.base.Setting.ROUND;
import static org.changebound.base.Setting.SCALE;
import static org.changebound.base.Setting.SHEET;
import static org.changebound.base.Setting.SKIPPED;
import static org.changebound.base.Setting.SUM;
import static org.changebound.base.Setting.TAU;
import static org.changebound.base.Setting.TIME_FORMAT;
import static org.changebound.base.Setting.UNOBSERVED;
import static org.changebound.base.Setting.WAITS;
import static org.changebound.base.Setting.WHERE;

import java.util.List;
import org.changebound.base.Setting;
import org.changebound.service.SegmentOptions;

/**
 * The flags of {@code segment}: its outputs, how it is to read a file, and the parts of its model.
 */
final class SegmentFlags {
  static final List<Flag> ALL =
      List.of(
          Flag.of(JSON, "", "Print JSON; for several files or groups, one object a line."),
          Flag.of(PLOT, "FILE", "Draw the fit into a .png or .svg file."),
          Flag.of(
              FIT,
              "FILE",
              "Write each row's fitted rate, band and probability of a change as CSV."),
          Flag.of(
              COLUMN,
              "NAME",
              "The column of counts, or of event times, by heading or number from 1."),
          Flag.of(LABELS, "NAME", "The column that names the rows."),
          Flag.of(EXPOSURE, "NAME", "The column of bin widths (default: one headed 'exposure')."),
          Flag.of(
              BACKGROUND_COLUMN,
              "NAME",
              "The column of each row's measured background count; changes are sought in the ratio to it."),
          Flag.of(EVENTS, "", "The file lists event times."),
          Flag.of(WAITS, "", "The file lists the waits between events."),
          Flag.of(
              CUMULATIVE,
              "",
              "The file lists running totals; corrections and counter resets are allowed for."),
          Flag.of(
                  WHERE,
                  "COLUMN=VALUE",
                  "Reads only the rows with this value; also with !=, <, <=, > or >=, in quotes. Repeatable.")
              .repeatable(),
          Flag.of(BY, "COLUMN", "Segments each group of rows apart."),
          Flag.of(SUM, "", "Adds the rows of each time, and so sums the groups."),
          word(SKIPPED, "What a period without a row stands for (default: missing)."),
          Flag.of(
                  OBSERVED,
                  "FROM..TO",
                  "When events could be seen, as in 0..100,160..260. Repeatable.")
              .list(),
          Flag.of(UNOBSERVED, "FROM..TO", "When events could not be seen. Repeatable.").list(),
          Flag.of(
              SCALE,
              "F",
              "Multiplies each value into a count: the bin width, for a file of rates."),
          Flag.of(ROUND, "", "Rounds fractional counts."),
          word(NEGATIVE, "What to do at a negative count (default: stop)."),
          Flag.of(
              BIN,
              "WIDTH",
              "A bin width (0.5; with dates 30s, 15m, 1h, 1d, 1w, 1mo, 1y), or the rows of counts to merge."),
          word(DECIMAL, "The decimal mark, where the file leaves it in doubt."),
          word(
              DATE_ORDER,
              "The order in dates such as 01/02/03, where the file leaves it in doubt."),
          Flag.of(
              TIME_FORMAT,
              "PATTERN",
              "The times' form for strftime, such as '%%y%%m%%d %%H%%M%%S'; in a log, anywhere in a line."),
          Flag.of(
              SHEET,
              "NAME",
              "The sheet of a workbook, the extension of a FITS file, the path of an array in JSON, or the number of a table in a text."),
          Flag.of(
                  BACKGROUND,
                  "KIND",
                  "What the rate does between changes: ${COMPLETION-CANDIDATES} (default: auto). Only none also leaves cycles in.")
              .among(SegmentOptions.KINDS),
          Flag.of(
                  PERIOD,
                  "N",
                  "Takes out a cycle of N rows. Those of a day, week and year are found from dates.")
              .list(),
          Flag.of(MIN_LENGTH, "N", "The fewest rows in a segment (default: 1)."),
          Flag.of(CHANGES, "K|auto", "The number of changes (default: auto, which infers it)."),
          Flag.of(
              MAX_CHANGES, "K", "The most that auto reports (default: no limit; 10 with --tau)."),
          Flag.of(
              ALPHA,
              "A",
              "Use one Gamma prior for the rates, with this shape (1 if only --beta is given)."),
          Flag.of(BETA, "B", "Its inverse scale (default: alpha over the mean rate)."),
          Flag.of(TAU, "N", "Use the paper's prior: each change 1 to N rows after the last."),
          Flag.of(DISPERSION, "D", "The counts' variance over their mean; 1 for plain Poisson."));

  private SegmentFlags() {}

  private static Flag word(Setting setting, String description) {
    List<String> words = requireNonNull(SegmentOptions.WORDS.get(setting));
    return Flag.of(setting, String.join("|", words), description).among(words);
  }
}
