package org.changebound.input.format;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.changebound.input.table.CellKinds;
import org.changebound.input.table.Column;
import org.changebound.input.table.Grid;
import org.changebound.input.table.NumberStyle;
import org.changebound.input.time.Spacing;
import org.changebound.input.time.TimestampParts;

/**
 * A way to split lines into cells, with how much of a sample it explains: the share of lines that
 * get the same number of cells, weighed by the share of digits that end up in a number or a time.
 */
record Separator(char mark, double fit) {
  static final char NONE = '\0';

  private static final String MARKS = "\t;|, ";
  // Replaces a quoted value. A number in its place could join its neighbour, as in 1,234.
  private static final String QUOTED_VALUE = "10:00";
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"\\w])\"?");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  // The weight of a split at spaces. Nearly any line can be split so, which proves little.
  private static final double BY_SPACES = 0.7;
  private static final double WITH_HEADER = 1.3;
  // The fit of lines that are each one date or number with commas. It beats splitting them.
  private static final double AS_ONE_TIME = 1.05;
  private static final double AS_ONE_NUMBER = 1.5;
  // The fit of a separator that merely occurs. It decides only where no cell is a value.
  private static final double MERELY_PRESENT = 0.01;
  private static final int LONGEST_NUMBER = 100;

  static boolean isDeclaration(String line) {
    return DECLARED.matcher(line).matches();
  }

  /** The first of equals wins, so a semicolon goes before a comma, which may be a decimal mark. */
  static Separator best(List<String> sample, CellKinds kinds) {
    Matcher declared = DECLARED.matcher(sample.isEmpty() ? "" : sample.get(0));
    if (declared.matches()) {
      return new Separator(declared.group(1).charAt(0), Format.CERTAIN / 2);
    }
    Function<MatchResult, String> masked =
        quoted -> kinds.isValue(quoted.group().replace('"', ' ').strip()) ? QUOTED_VALUE : "q";
    List<String> lines =
        sample.stream()
            .filter(line -> !TextInput.isCommand(line) || !line.contains(" ") || line.contains(","))
            .map(line -> QUOTED.matcher(line).replaceAll(masked))
            .toList();
    return Stream.concat(
            MARKS
                .chars()
                .mapToObj(mark -> new Separator((char) mark, fit((char) mark, lines, kinds))),
            Stream.of(new Separator(NONE, fitAsOneColumn(lines, kinds))))
        .reduce((best, next) -> next.fit > best.fit ? next : best)
        .orElseThrow();
  }

  private static double fit(char mark, List<String> lines, CellKinds kinds) {
    if (mark != ' ' && lines.stream().noneMatch(line -> line.indexOf(mark) >= 0)) {
      return 0;
    }
    Pattern spaced = DelimitedText.spacedCell(kinds);
    Pattern between = Pattern.compile(Pattern.quote(String.valueOf(mark)));
    Map<Integer, Integer> linesOfWidth = new TreeMap<>();
    Set<Integer> headerWidths = new HashSet<>();
    double split = 0;
    double digits = 0;
    double explained = 0;
    for (String line : lines) {
      List<String> cells =
          mark == ' '
              ? spaced.matcher(line).results().map(MatchResult::group).toList()
              : Stream.of(between.split(line, -1)).map(Grid::trimmed).toList();
      if (cells.size() < 2) {
        continue;
      }
      split++;
      long inValues =
          cells.stream()
              .filter(cell -> kinds.of(cell) != Column.Type.TEXT)
              .mapToLong(Separator::digits)
              .sum();
      if (inValues > 0) {
        linesOfWidth.merge(cells.size(), 1, Integer::sum);
        digits += (double) digits(line);
        explained += (double) inValues;
      } else if (linesOfWidth.getOrDefault(cells.size(), 0) < 3) {
        headerWidths.add(cells.size());
      }
    }
    if (linesOfWidth.isEmpty()) {
      return MERELY_PRESENT * split / Math.max(1, lines.size()) * (mark == ' ' ? BY_SPACES : 1);
    }
    var usual = Collections.max(linesOfWidth.entrySet(), Map.Entry.comparingByValue());
    double regular = (double) usual.getValue() / lines.size();
    double valued =
        (double) linesOfWidth.values().stream().mapToInt(Integer::intValue).sum() / lines.size();
    return (mark == ' ' ? BY_SPACES * regular * regular : (regular + valued) / 2)
        * (1 + explained / digits)
        / 2
        * (headerWidths.contains(usual.getKey()) ? WITH_HEADER : 1);
  }

  private static double fitAsOneColumn(List<String> lines, CellKinds kinds) {
    List<String> data =
        lines.stream()
            .filter(line -> line.indexOf('\t') < 0)
            .map(Grid::trimmed)
            .filter(line -> line.length() < LONGEST_NUMBER && kinds.isValue(line))
            .toList();
    if (2 * data.size() > lines.size()
        && (isOneColumnOfNumbers(lines, data, ',') || isOneColumnOfNumbers(lines, data, ' '))) {
      return AS_ONE_NUMBER;
    }
    Predicate<String> unmarked = line -> line.chars().noneMatch(each -> MARKS.indexOf(each) >= 0);
    ToDoubleFunction<String> weight =
        line -> isOneTime(line, kinds) ? AS_ONE_TIME : unmarked.test(line) ? 1 : 0;
    return Math.max(
        MERELY_PRESENT / 4, data.stream().mapToDouble(weight).sum() / Math.max(1, lines.size()));
  }

  /** A time with spaces or commas of its own, and not a label such as "Jan" beside its count. */
  private static boolean isOneTime(String line, CellKinds kinds) {
    if (kinds.format() != null && kinds.format().parse(line).isPresent()) {
      return true;
    }
    return !line.matches(".*\\d,(\\d.*)?")
        && TimestampParts.parse(line)
            .filter(stamp -> stamp.hasClock() || stamp.parts() == 3)
            .isPresent();
  }

  /** Tells a bare column of 1,695 or 13,0 from two columns, of which the first would be labels. */
  private static boolean isOneColumnOfNumbers(List<String> lines, List<String> data, char mark) {
    List<String> words =
        lines.stream().map(Grid::trimmed).filter(line -> !NumberStyle.isMissing(line)).toList();
    int first = words.indexOf(data.get(0));
    String header = first == 0 ? "" : words.get(first - 1);
    if (data.size() < 2
        || data.stream().noneMatch(line -> line.indexOf(mark) >= 0)
        || (mark == ',' && header.indexOf(',') >= 0)
        || words.stream().skip(first).filter(line -> line.matches("\\d.*")).count() > data.size()) {
      return false;
    }
    String grouped = "\\d{1,3}(" + mark + "\\d{3})*(\\.\\d+)?";
    String decimal =
        header.isEmpty() ? "\\d+(,0+|,\\d+[eE][-+]?\\d+)?" : "\\d+(,\\d+([eE][-+]?\\d+)?)?";
    if (!data.stream().allMatch(line -> line.matches(grouped))
        && !(mark == ',' && data.stream().allMatch(line -> line.matches(decimal)))) {
      return false;
    }
    double[] leading =
        data.stream().mapToDouble(line -> Double.parseDouble(line.split("[, ]", 2)[0])).toArray();
    return !Spacing.differences(leading).allMatch(step -> step * (leading[1] - leading[0]) > 0);
  }

  private static long digits(String text) {
    return text.chars().filter(Character::isDigit).count();
  }
}
