package org.changebound.input.format;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.text.Text;

/**
 * One table among a sheet's rows. Sorts each row into data, header, or a reason to leave it out.
 */
final class TableBlock {
  private static final int LONGEST_PREAMBLE = 60;

  private final Sheet sheet;
  private final SheetRows rows;
  private final Table.Source source;
  private final int from;
  private final int to;
  private final TypicalRow usual;
  private final boolean bare;

  TableBlock(Sheet sheet, SheetRows rows, int from, int to, Table.Source source) {
    this.sheet = sheet;
    this.rows = rows;
    this.from = from;
    this.to = to;
    this.source = source;
    usual = new TypicalRow(rows, from, to);
    bare = usual.width() == 1;
  }

  Table table(boolean endsInCell) {
    int first = firstOfData();
    int end = endOfData(first);
    if (endsInCell && end == to && isCutShort(first, end)) {
      sheet.account().leaveOut(LineAccount.Reason.CUT_SHORT, rows.line(--end));
    }
    IntStream plain =
        IntStream.range(first, end).filter(row -> rows.width(row) > 0 && !rows.isMarked(row));
    int usualWidth = TypicalRow.usualWidth(plain.map(rows::width).toArray());
    Header header = Header.above(rows, from, first, usualWidth, source.separator());
    for (int row = from; row < first; row++) {
      if (header.rows().contains(row)) {
        sheet.account().addHeadings(1);
      } else {
        sheet
            .account()
            .leaveOut(asideFromData(row).orElse(LineAccount.Reason.TITLE), rows.line(row));
      }
    }
    int[] data = IntStream.range(first, end).filter(row -> isKept(row, header)).toArray();
    int width = check(data, header);
    noteRowsOutOfUse(first);
    return new Table(
        source,
        width,
        column ->
            header
                .field(column, rows.column(column).picked(data.length, row -> data[row]))
                .as(
                    sheet.lastMerged().getOrDefault(rows.inGrid(column), -1) < first
                        ? Field.Role.UNKNOWN
                        : Field.Role.MERGED),
        Arrays.stream(data).map(rows::line).toArray(),
        sheet.account());
  }

  private void warn(String template, Object... arguments) {
    source.warnings().add(source.options().say(template, arguments));
  }

  private Optional<LineAccount.Reason> asideFromData(int row) {
    if ((rows.width(row) == 0 && !bare) || (rows.isRule(row) && !bare)) {
      return Optional.of(LineAccount.Reason.BLANK);
    }
    // Where labels are numbers or times, a comment mark before a data row excludes it on purpose.
    boolean comment =
        rows.isMarked(row)
            && (usual.labelsAreValues()
                || !usual.looksLikeData(row)
                || (source.separator() == ' ' && rows.cell(row, 0).matches("\\W+")));
    return comment ? Optional.of(LineAccount.Reason.COMMENT) : Optional.empty();
  }

  private int firstOfData() {
    int first = from;
    while (first < to
        && (rows.isMarked(first)
            || !(usual.labelsAreValues()
                ? rows.isValue(rows.kind(first, 0))
                : rows.hasValue(first)))) {
      first++;
    }
    if (first == to) {
      return IntStream.range(from, to)
          .filter(row -> to - from > 3 && usual.looksLikeData(row))
          .findFirst()
          .orElse(to);
    }
    first = pastPreamble(first);
    if (first + 1 < to
        && Header.namesTimes(rows, first)
        && !(first > from && Header.couldBe(rows, first - 1, rows.width(first)))) {
      return first + 1;
    }
    // A row with a spoiled label or a missing value is data, and must not vanish as a title.
    while (first > from
        && (bare ? isMissingValue(first - 1) || isMistyped(first - 1) : continuesData(first - 1))) {
      first--;
    }
    return first;
  }

  /** Settings with their values may stand right above the header, in narrower rows. */
  private int pastPreamble(int first) {
    for (int row = first; row + 1 < Math.min(to, first + LONGEST_PREAMBLE) && !bare; row++) {
      if (row > first
          && Header.couldBe(rows, row, usual.width())
          && rows.hasValue(row + 1)
          && usual.conforms(row + 1, 0)) {
        return row + 1;
      }
      if (row > first && rows.width(row) > rows.width(first) + 1 && Header.namesTimes(rows, row)) {
        return row;
      }
      if (rows.width(row) >= usual.width() && !rows.isMarked(row) && usual.conforms(row, 0)) {
        break;
      }
    }
    return first;
  }

  private boolean continuesData(int row) {
    boolean lacksValues =
        !usual.labelsAreValues()
            && !rows.isMarked(row)
            && rows.width(row) > 1
            && rows.kinds(row).stream().skip(1).allMatch(kind -> kind == Column.Type.EMPTY);
    return lacksValues
        || (rows.cell(row, 0).matches("NA|NaN|null") && usual.conforms(row, 1))
        || (usual.looksLikeData(row)
            && asideFromData(row).isEmpty()
            && !sheet.afterBlank().get(row + 1)
            && !Header.numbersColumns(rows, row)
            && ((row > from && Header.couldBe(rows, row - 1, usual.width()))
                || !Header.namesTimes(rows, row)));
  }

  /** Digits with one stray letter or mark are a spoiled count, and no heading. */
  private boolean isMistyped(int row) {
    return rows.width(row) == 1 && rows.cell(row, 0).matches("\\d+\\S\\d*|[~>]\\d+");
  }

  /** An empty cell is a missing value under a heading, and mere spacing under a title. */
  private boolean isMissingValue(int row) {
    if (rows.width(row) > 0) {
      return rows.width(row) == 1 && rows.kind(row, 0) == Column.Type.EMPTY;
    }
    int above = row;
    while (above >= from && rows.width(above) == 0) {
      above--;
    }
    return above >= from && rows.cell(above, 0).matches("\\S+");
  }

  private int endOfData(int first) {
    int end = to;
    int footer = -1;
    for (; end > first; end--) {
      int row = end - 1;
      Optional<LineAccount.Reason> reason =
          asideFromData(row)
              .or(
                  () ->
                      Optional.of(LineAccount.Reason.TOTALS)
                          .filter(any -> usual.isSummary(row) || addsUp(first, row)))
              .or(() -> Optional.of(LineAccount.Reason.FOOTER).filter(any -> isFooter(row)));
      if (reason.isEmpty()) {
        break;
      }
      sheet.account().leaveOut(reason.get(), rows.line(row));
      footer = asideFromData(row).isEmpty() ? row : footer;
    }
    if (footer >= 0) {
      warn(
          "Line %s ('%s') and what follows was taken as a footer, not as data.",
          rows.line(footer), Text.clipped(rows.cell(footer, 0)));
    }
    return end;
  }

  /** Whether a row without a time holds the sum of some column above it. */
  private boolean addsUp(int first, int row) {
    if (bare || !usual.labelsAreValues() || rows.isValue(rows.kind(row, 0)) || row - first < 3) {
      return false;
    }
    return IntStream.range(1, Math.min(rows.width(row), usual.width()))
        .anyMatch(
            column ->
                whole(row, column) > 0
                    && whole(row, column)
                        == IntStream.range(first, row)
                            .mapToLong(above -> whole(above, column))
                            .sum());
  }

  /** 0 for a cell that is no whole number. */
  private long whole(int row, int column) {
    String digits = rows.cell(row, column).replaceAll("[,. ](?=\\d{3})", "");
    return digits.matches("\\d{1,15}") ? Long.parseLong(digits) : 0;
  }

  /** A lone word under a bare column may be a mistyped count, and is left to be reported. */
  private boolean isFooter(int row) {
    Column.Type label = rows.kind(row, 0);
    if (rows.isValue(label) || label == Column.Type.EMPTY) {
      return false;
    }
    String text = rows.cell(row, 0);
    if (!usual.labelsAreValues()) {
      return !rows.hasValue(row)
          && (text.contains(" ") || text.endsWith(":"))
          && (rows.width(row) == 1 || !usual.conforms(row, 1));
    }
    return text.endsWith(":")
        || (bare
            ? (text.contains(" ") && !rows.startsWithDigit(row))
                || (sheet.afterBlank().get(row) && rows.width(row) > 1)
            : !usual.looksLikeData(row) && !rows.startsWithDigit(row));
  }

  /** The last line has no line break. It is left out if it lacks cells that the others have. */
  private boolean isCutShort(int first, int end) {
    int last = end - 1;
    int[] before = IntStream.range(Math.max(first, last - 50), last).toArray();
    if (before.length < 3) {
      return false;
    }
    int width = rows.width(last);
    boolean narrow = Arrays.stream(before).allMatch(row -> rows.width(row) > width);
    boolean brief =
        width > 0
            && before.length >= 10
            && rows.kind(last, width - 1) != Column.Type.EMPTY
            && Arrays.stream(before)
                .allMatch(
                    row ->
                        rows.cell(row, width - 1).length() > rows.cell(last, width - 1).length());
    if (narrow || brief) {
      String sign =
          narrow
              ? "which lacks cells and was left out."
              : "whose last cell is shorter than those above.";
      warn("The file may be cut short: it ends in line %s, %s", rows.line(last), sign);
    }
    return narrow;
  }

  private boolean isKept(int row, Header header) {
    if (rows.startsWithDigit(row)) {
      return true;
    }
    Optional<LineAccount.Reason> reason = asideFromData(row);
    if (reason.isEmpty() && header.isRepeatedIn(row)) {
      reason = Optional.of(LineAccount.Reason.REPEATED_HEADING);
    } else if (reason.isEmpty() && usual.labelsAreValues() && !bare && usual.isSummary(row)) {
      reason = Optional.of(LineAccount.Reason.TOTALS);
    }
    reason.ifPresent(why -> sheet.account().leaveOut(why, rows.line(row)));
    return reason.isEmpty();
  }

  private void noteRowsOutOfUse(int first) {
    int[] marked =
        IntStream.range(first, to)
            .filter(row -> usual.labelsAreValues() && !rows.startsWithDigit(row))
            .filter(row -> rows.isMarked(row) && usual.looksLikeData(row))
            .filter(row -> rows.cell(row, 0).matches("\\W+\\d[^\\p{L}]*(T.*)?"))
            .toArray();
    if (marked.length > 0) {
      warn(
          "Left out %s of data behind a comment's mark, first line %s. To read them, remove the mark.",
          Text.count(marked.length, "line"), rows.line(marked[0]));
    }
  }

  /** Refuses a row that is too wide, notes what was assumed, and gives the table's width. */
  private int check(int[] data, Header header) {
    int width = header.width();
    for (int row : data) {
      // A log's last cell is free text, which may hold its separator.
      if (rows.width(row) > width
          && !(source.separator() == '|'
              && usual.conforms(row, 0)
              && rows.kind(row, width - 1) == Column.Type.TEXT)) {
        ReadOptions options = source.options();
        String fix =
            source.separator() == ' '
                ? options.say(
                    "Quote any cell that holds a space; or, for a log, give its %s.",
                    Setting.TIME_FORMAT)
                : "Quote any cell that holds the separator, such as \"1,234\".";
        throw options.fault(
            "%s, line %s: it has %s cells, but the table has %s. %s",
            source.name(), rows.line(row), rows.width(row), Text.count(width, "column"), fix);
      }
    }
    long marked = usual.labelsAreValues() ? 0 : Arrays.stream(data).filter(rows::isMarked).count();
    if (marked > 0) {
      warn(
          "Kept %s with a comment's mark but the cells of data. If they are comments, remove them.",
          Text.count(marked, "line"));
    }
    int gap = data.length == 0 ? -1 : sheet.afterBlank().nextSetBit(data[0] + 1);
    if (width == 1 && gap >= 0 && gap <= data[data.length - 1]) {
      warn(
          "Lines without a value, from line %s on, were skipped. If they stand for missing counts, write NA there.",
          rows.line(gap - 1) + 1);
    }
    return width;
  }
}
