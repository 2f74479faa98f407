package org.changebound.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column of numbers. Whether a point or a comma marks decimals is decided once, from all
 * of the column's cells, and never cell by cell.
 */
public final class NumberColumn {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "missing", "<na>", "#n/a", "#nv",
          "\\n", "-", "–", "—", "--", ".", "?");
  private static final Pattern POINT = style("\\.", "[, '’_]");
  private static final Pattern COMMA = style(",", "[. '’_]");

  private final Table table;
  private final int column;
  private final char decimalMark;
  private final List<String> notes = new ArrayList<>();

  /**
   * Decides how the column is written.
   *
   * @param given the mark that the user named, if any
   * @param whole whether the values must be whole, which settles what 1.234 means
   */
  public NumberColumn(Table table, int column, @Nullable Character given, boolean whole) {
    this.table = table;
    this.column = column;
    decimalMark = given == null ? detect(whole) : given;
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

  public static boolean isMissing(String cell) {
    return !isDigits(cell) && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  public static boolean looksNumeric(String cell) {
    return isDigits(cell)
        || (cell.length() < 100
            && (POINT.matcher(cell).matches() || COMMA.matcher(cell).matches()));
  }

  private static boolean isDigits(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  /** The mark that a cell proves, or 0 if it can be read both ways or neither. */
  private static char provenMark(String cell) {
    if (isDigits(cell) || cell.length() >= 100) {
      return 0;
    }
    boolean point = POINT.matcher(cell).matches();
    return point == COMMA.matcher(cell).matches() ? 0 : point ? '.' : ',';
  }

  private char detect(boolean whole) {
    int undecided = -1;
    boolean hasPlain = false;
    boolean onlyZeros = true;
    for (int row = 0; row < table.rows().size(); row++) {
      String cell = table.rows().get(row).cell(column);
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
    return undecided < 0 ? '.' : settle(undecided, whole, onlyZeros && !hasPlain);
  }

  /** Every mark in the column is followed by three digits, as in 1.234 or 1,234. */
  private char settle(int row, boolean whole, boolean paddedWithZeros) {
    String cell = table.rows().get(row).cell(column);
    char mark = cell.contains(".") ? '.' : ',';
    if (paddedWithZeros) {
      return mark;
    }
    Optional<Character> elsewhere =
        table.rows().stream()
            .limit(200)
            .flatMap(each -> each.cells().stream())
            .map(NumberColumn::provenMark)
            .filter(proven -> proven != 0)
            .findFirst();
    if (table.separator() == ',' && (mark == '.' || whole) && elsewhere.orElse('.') == '.') {
      return '.';
    }
    if (whole && (mark == ',' || table.separator() == ';') && elsewhere.orElse(' ') != mark) {
      if (elsewhere.isEmpty()) {
        notes.add(
            "'%s' on line %s was read as %s, since counts are whole numbers."
                .formatted(cell, table.rows().get(row).line(), cell.replaceAll("[.,]", "")));
      }
      return mark == '.' ? ',' : '.';
    }
    if (elsewhere.isPresent() || (mark == '.' && table.separator() != ';')) {
      return elsewhere.orElse('.');
    }
    throw table.error(
        row,
        "'"
            + cell
            + "' may have decimals or thousands. Name the decimal mark with --decimal point or --decimal comma.");
  }

  public List<String> notes() {
    return notes;
  }

  /** NaN for a missing value. */
  public double at(int row) {
    String cell = table.rows().get(row).cell(column);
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
    if (!looksNumeric(cell)) {
      String shown = cell.length() > 40 ? cell.substring(0, 40) + "..." : cell;
      throw table.error(
          row,
          "'"
              + shown
              + "' in column "
              + table.title(column)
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

  public double[] values() {
    return IntStream.range(0, table.rows().size()).mapToDouble(this::at).toArray();
  }
}
