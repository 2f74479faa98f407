package org.changebound.input.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.changebound.base.Setting;
import org.changebound.text.Text;

/**
 * Reads one column of numbers. Whether a point or a comma marks decimals is decided once, from all
 * of the column's cells, and never cell by cell.
 */
public final class NumberStyle {
  /** Stands in a workbook's cell whose formula was never worked out. */
  public static final String UNCOMPUTED = "(formula)";

  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "missing", "no", "nat", "<na>",
          "#n/a", "#nv", "\\n", "-", "–", "—", "--", ".", "?");
  private static final Pattern POINT = style("\\.", "[, '’_]");
  private static final Pattern COMMA = style(",", "[. '’_]");

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d+)?");
  // Publishers hide small counts, or round them away, as in <5.
  private static final Pattern BELOW = Pattern.compile("(?:<=?|≤) ?\\d{1,3}");

  private final Table table;
  private final Column column;
  private final boolean whole;
  private final String unit;
  // Whether the cells prove the decimal mark, without assuming that the values are whole.
  private boolean evident = true;
  private final char decimalMark;
  private final List<String> notes = new ArrayList<>();

  /** Decides how the column is written. Whole values settle what 1.234 means. */
  NumberStyle(Column column, boolean whole) {
    this.column = column;
    this.whole = whole;
    table = column.table();
    unit = column.type() == Column.Type.QUANTITY ? column.unit() : "";
    Optional<String> given = table.options().value(Setting.DECIMAL);
    decimalMark = given.map(mark -> mark.equals("comma") ? ',' : '.').orElseGet(this::detect);
  }

  boolean suits(boolean wholeValues) {
    return evident || whole == wholeValues;
  }

  private static Pattern style(String decimal, String group) {
    String grouped = "[1-9]\\d{0,2}(?:" + group + "\\d{2,3})*" + group + "\\d{3}";
    return Pattern.compile(
        "[-+−]?(?:(?:\\d+|%s)(?:%s\\d*)?|%2$s\\d+)(?:[eE][-+]?\\d+)?".formatted(grouped, decimal));
  }

  public static boolean isMissing(String cell) {
    return (cell.isEmpty() || !Character.isDigit(cell.charAt(0)))
        && cell.length() < 8
        && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a cell belongs in a column of numbers, though it may give none. */
  public static boolean standsForNumber(String cell) {
    return looksNumeric(cell) || isBelow(cell) || cell.equals(UNCOMPUTED);
  }

  private static boolean isBelow(String cell) {
    return (cell.startsWith("<") || cell.startsWith("≤")) && BELOW.matcher(cell).matches();
  }

  public static boolean looksNumeric(String cell) {
    return isDigits(cell)
        || isPlainDecimal(cell)
        || (cell.length() < 100
            && !cell.isEmpty()
            && !Character.isLetter(cell.charAt(0))
            && cell.indexOf(':') < 0
            && (POINT.matcher(cell).matches() || COMMA.matcher(cell).matches()));
  }

  /** The number that a text spells with a decimal point and no grouping; else NaN. */
  public static double plain(String text) {
    return PLAIN.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }

  private static boolean isDigits(String cell) {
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
      if (!Double.isNaN(column.field().cells().number(row))) {
        hasPlain = true;
        continue;
      }
      String cell = digits(row);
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

  /** Chooses the decimal mark where every mark is followed by three digits, as in 1.234. */
  private char settle(int row, boolean paddedWithZeros) {
    evident = false;
    String cell = digits(row);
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
    throw new AmbiguousInputException(
        table.at(row, "'" + cell + "' may have decimals or thousands."),
        List.of(
            Suggestion.of("With a decimal point", Setting.DECIMAL.of("point")),
            Suggestion.of("With a decimal comma", Setting.DECIMAL.of("comma"))));
  }

  List<String> notes() {
    return notes;
  }

  /** NaN for a missing value. */
  double[] read() {
    double[] numbers = new double[column.size()];
    Map<String, Integer> hidden = new TreeMap<>();
    for (int row = 0; row < numbers.length; row++) {
      numbers[row] = column.field().cells().number(row);
      String cell = Double.isNaN(numbers[row]) ? digits(row) : "";
      if (isBelow(cell)) {
        numbers[row] = isZero(cell) ? 0 : Double.NaN;
        hidden.merge(cell, 1, Integer::sum);
      } else if (!isMissing(cell)) {
        numbers[row] = value(cell, row);
      }
    }
    String missing =
        "missing. Only small counts are hidden so, which leaves the rates near them too high.";
    hidden.forEach(
        (cell, rows) ->
            notes.add(
                "'%s' stands in %s, and was taken as %s"
                    .formatted(cell, Text.count(rows, "row"), isZero(cell) ? "0." : missing)));
    if (!unit.isEmpty()) {
      notes.add(
          "The cells of column %s have the unit '%s', which was dropped."
              .formatted(column.title(), unit));
    }
    return numbers;
  }

  private static boolean isZero(String below) {
    return below.matches("< ?1");
  }

  /** A cell without its column's unit. */
  private String digits(int row) {
    String cell = column.cell(row);
    Quantity quantity = unit.isEmpty() ? null : Quantity.parse(cell).orElse(null);
    return quantity != null && quantity.isIn(unit) ? quantity.number() : cell;
  }

  private double value(String cell, int row) {
    double value =
        isDigits(cell) && cell.length() < 16 ? (double) Long.parseLong(cell) : parse(cell, row);
    if (Double.isInfinite(value)) {
      throw table.error(row, "'" + cell + "' is too large a number. Correct it.");
    }
    return value;
  }

  private String noNumber(String cell) {
    if (cell.equals(UNCOMPUTED)) {
      return "column %s has a formula without a stored value, as when a program wrote the workbook. Open it in a spreadsheet and save it."
          .formatted(column.title());
    }
    String fault =
        Quantity.parse(cell)
            .map(Quantity::unit)
            .map(
                "has the unit '%s', which is not understood, or not that of the other cells. Write plain numbers, in one unit."
                    ::formatted)
            .orElse("is not a number. Correct it, or write NA if it is missing.");
    return "'%s' in column %s %s".formatted(Text.clipped(cell), column.title(), fault);
  }

  private double parse(String cell, int row) {
    if (decimalMark == '.' && isPlainDecimal(cell)) {
      return Double.parseDouble(cell);
    }
    if (!looksNumeric(cell)) {
      throw table.error(row, noNumber(cell));
    }
    if (!(decimalMark == '.' ? POINT : COMMA).matcher(cell).matches()) {
      String fault = "'%s' does not use '%s' as its decimal mark, as the rest of its column does.";
      throw table.error(row, fault.formatted(cell, decimalMark) + " Write them all one way.");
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
