package org.changebound.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.changebound.base.Text;

/**
 * Reads one column of numbers. Whether a point or a comma marks decimals is decided once, from all
 * of the column's cells, and never cell by cell.
 */
final class NumberStyle {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "missing", "no", "nat", "<na>",
          "#n/a", "#nv", "\\n", "-", "–", "—", "--", ".", "?");
  private static final Pattern POINT = style("\\.", "[, '’_]");
  private static final Pattern COMMA = style(",", "[. '’_]");

  private final Table table;
  private final Column column;
  private final boolean whole;
  // Whether the mark would be the same if the values did, or did not, have to be whole.
  private boolean evident = true;
  private final char decimalMark;
  private final List<String> notes = new ArrayList<>();

  /** Decides how the column is written. Whole values settle what 1.234 means. */
  NumberStyle(Column column, boolean whole) {
    this.column = column;
    this.whole = whole;
    table = column.table();
    Character given = table.source().options().decimalMark();
    decimalMark = given == null ? detect() : given;
  }

  boolean suits(boolean wholeValues) {
    return evident || whole == wholeValues;
  }

  private static Pattern style(String decimal, String group) {
    String grouped = "[1-9]\\d{0,2}(?:" + group + "\\d{2,3})*" + group + "\\d{3}";
    return Pattern.compile(
        "[-+−]?(?:(?:\\d+|"
            + grouped
            + ")(?:"
            + decimal
            + "\\d*)?|"
            + decimal
            + "\\d+)(?:[eE][-+]?\\d+)?");
  }

  static boolean isMissing(String cell) {
    return (cell.isEmpty() || !Character.isDigit(cell.charAt(0)))
        && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  static boolean looksNumeric(String cell) {
    return isDigits(cell)
        || isPlainDecimal(cell)
        || (cell.length() < 100
            && (POINT.matcher(cell).matches() || COMMA.matcher(cell).matches()));
  }

  static boolean isDigits(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  /** Digits, a point and digits: the usual case, which needs no pattern. */
  private static boolean isPlainDecimal(String cell) {
    int point = cell.indexOf('.');
    return point > 0
        && cell.length() < 100
        && isDigits(cell.substring(0, point))
        && isDigits(cell.substring(point + 1));
  }

  /** The mark that a cell proves, or 0 if it can be read both ways or neither. */
  private static char provenMark(String cell) {
    if (isDigits(cell) || cell.length() >= 100) {
      return 0;
    }
    boolean point = POINT.matcher(cell).matches();
    return point == COMMA.matcher(cell).matches() ? 0 : point ? '.' : ',';
  }

  private char detect() {
    int undecided = -1;
    boolean hasPlain = false;
    boolean onlyZeros = true;
    for (int row = 0; row < column.size(); row++) {
      String cell = column.cell(row);
      char proven = provenMark(cell);
      if (proven != 0) {
        return proven;
      }
      if ((cell.contains(".") || cell.contains(",")) && looksNumeric(cell)) {
        undecided = undecided < 0 ? row : undecided;
        onlyZeros &= cell.endsWith("000");
      }
      hasPlain |= isDigits(cell);
    }
    return undecided < 0 ? '.' : settle(undecided, onlyZeros && !hasPlain);
  }

  /** Every mark in the column is followed by three digits, as in 1.234 or 1,234. */
  private char settle(int row, boolean paddedWithZeros) {
    evident = false;
    String cell = column.cell(row);
    char mark = cell.contains(".") ? '.' : ',';
    if (paddedWithZeros) {
      return mark;
    }
    Optional<Character> elsewhere =
        table.columns().stream()
            .flatMap(each -> IntStream.range(0, Math.min(200, each.size())).mapToObj(each::cell))
            .map(NumberStyle::provenMark)
            .filter(proven -> proven != 0)
            .findFirst();
    if (table.source().separator() == ','
        && (mark == '.' || whole)
        && elsewhere.orElse('.') == '.') {
      return '.';
    }
    if (whole
        && (mark == ',' || table.source().separator() == ';')
        && elsewhere.orElse(' ') != mark) {
      if (elsewhere.isEmpty()) {
        notes.add(
            "'%s' on %s was read as %s, since counts are whole numbers."
                .formatted(cell, table.place(row), cell.replaceAll("[.,]", "")));
      }
      return mark == '.' ? ',' : '.';
    }
    if (elsewhere.isPresent() || (mark == '.' && table.source().separator() != ';')) {
      return elsewhere.orElse('.');
    }
    throw table.error(
        row,
        "'"
            + cell
            + "' may have decimals or thousands. Name the decimal mark with --decimal point or --decimal comma.");
  }

  List<String> notes() {
    return notes;
  }

  /** NaN for a missing value. */
  double at(int row) {
    String cell = column.cell(row);
    if (isMissing(cell)) {
      return Double.NaN;
    }
    double value =
        isDigits(cell) && cell.length() < 16 ? (double) Long.parseLong(cell) : parse(cell, row);
    if (Double.isInfinite(value)) {
      throw table.error(row, "'" + cell + "' is too large a number. Correct it.");
    }
    return value;
  }

  private double parse(String cell, int row) {
    if (decimalMark == '.' && isPlainDecimal(cell)) {
      return Double.parseDouble(cell);
    }
    if (!looksNumeric(cell)) {

      throw table.error(
          row,
          "'"
              + Text.clipped(cell)
              + "' in column "
              + column.title()
              + " is not a number. Correct it, or write NA if it is missing.");
    }
    if (!(decimalMark == '.' ? POINT : COMMA).matcher(cell).matches()) {
      throw table.error(
          row,
          "'"
              + cell
              + "' does not use '"
              + decimalMark
              + "' as its decimal mark, as the rest of its column does. Write them all one way.");
    }
    var plain = new StringBuilder(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == decimalMark) {
        plain.append('.');
      } else if (".,_ '’".indexOf(c) < 0) {
        plain.append(c == '−' ? '-' : c);
      }
    }
    return Double.parseDouble(plain.toString());
  }
}
