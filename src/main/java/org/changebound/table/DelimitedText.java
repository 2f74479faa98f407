package org.changebound.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.changebound.base.InputException;

/** Splits text into rows, at whichever separator it uses. */
final class DelimitedText {
  private static final char NO_SEPARATOR = '\0';
  private static final int SAMPLE_LINES = 500;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?(?=\n)");

  private static final Pattern ENDS_IN_VALUE =
      Pattern.compile("(?:.*[\\s,;|])?[-+]?\\.?\\d[\\d.eEq+:/'-]*[\\s,;|]*");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  // Spaces, but not those inside a time stamp or quotes.
  private static final Pattern SPACED_CELL =
      Pattern.compile("\"([^\"]*)\"|(?:" + LogLines.STAMP + ")(?!\\S)|\\S+");

  private final String name;
  private final String text;
  private final char separator;

  DelimitedText(String text, String name) {
    this.name = name;
    Matcher declared = DECLARED.matcher(text);
    boolean isDeclared = declared.lookingAt();
    this.text = isDeclared ? text.substring(declared.end()) : text;
    separator = isDeclared ? declared.group(1).charAt(0) : detectSeparator();
  }

  char separator() {
    return separator;
  }

  /** Blank lines give no row. A row of empty cells has no width. */
  List<Row> rows() {
    if (separator == ' ') {
      return spacedRows();
    }
    return text.indexOf('"') < 0 ? unquotedRows() : separatedRows();
  }

  private char detectSeparator() {
    List<String> sample =
        text.lines()
            .filter(line -> !line.isEmpty())
            .limit(SAMPLE_LINES)
            .map(
                line ->
                    QUOTED
                        .matcher(line)
                        .replaceAll(quoted -> quoted.group().matches(".*\\d.*") ? "0q" : "q"))
            .toList();
    if (2 * sample.stream().filter(DelimitedText::isOneTime).count() > sample.size()) {
      return NO_SEPARATOR;
    }
    // Titles and headers follow rules of their own, so lines that end in a value decide.
    List<String> data = sample.stream().filter(ENDS_IN_VALUE.asMatchPredicate()).toList();
    List<String> deciding =
        data.isEmpty() || (2 * data.size() < sample.size() && sample.size() > 6) ? sample : data;
    for (char candidate : new char[] {'\t', ';', '|', ',', ' '}) {
      long using =
          deciding.stream()
              .filter(line -> (candidate == ' ' ? line.strip() : line).indexOf(candidate) >= 0)
              .count();
      if (using > 0 && 2 * using >= deciding.size()) {
        return isOneColumnOfNumbers(sample, data, candidate) ? NO_SEPARATOR : candidate;
      }
    }
    return NO_SEPARATOR;
  }

  /** A time with spaces or commas of its own, and not a label such as "Jan" beside its count. */
  private static boolean isOneTime(String line) {
    return !line.matches(".*\\d,\\d.*")
        && Stamp.parse(line.strip())
            .filter(stamp -> stamp.hasClock() || stamp.parts() == 3)
            .isPresent();
  }

  /** Tells a bare column of 1,695 or 13,0 from two columns, of which the first would be labels. */
  private static boolean isOneColumnOfNumbers(List<String> sample, List<String> data, char mark) {
    if ((mark != ',' && mark != ' ') || data.size() < 2) {
      return false;
    }
    int first = sample.indexOf(data.get(0));
    String header = first == 0 ? "" : sample.get(first - 1);
    if (mark == ',' && header.indexOf(',') >= 0) {
      return false;
    }
    String grouped = "\\d{1,3}(" + mark + "\\d{3})*(\\.\\d+)?";
    String decimal =
        header.isEmpty() ? "\\d+(,0+|,\\d+[eE][-+]?\\d+)?" : "\\d+(,\\d+([eE][-+]?\\d+)?)?";
    if (!data.stream().allMatch(line -> line.strip().matches(grouped))
        && !(mark == ',' && data.stream().allMatch(line -> line.strip().matches(decimal)))) {
      return false;
    }
    double[] leading =
        data.stream()
            .mapToDouble(line -> Double.parseDouble(line.strip().split("[, ]", 2)[0]))
            .toArray();
    return !IntStream.range(1, leading.length)
        .allMatch(i -> (leading[i] - leading[i - 1]) * (leading[1] - leading[0]) > 0);
  }

  private List<Row> spacedRows() {
    List<Row> rows = new ArrayList<>();
    String[] lines = text.split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      if (!lines[i].isEmpty()) {
        rows.add(
            Row.of(
                i + 1,
                SPACED_CELL
                    .matcher(lines[i])
                    .results()
                    .map(cell -> cell.group(cell.group(1) == null ? 0 : 1))
                    .toList()));
      }
    }
    return rows;
  }

  /** Without quotes a file needs no CSV parser, which would take most of the time of a long one. */
  private List<Row> unquotedRows() {
    List<Row> rows = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    for (int at = 0, start = 0, line = 1; at < text.length(); at++) {
      char next = text.charAt(at);
      if (next == separator || (next == '\n' && (at > start || !cells.isEmpty()))) {
        cells.add(text.substring(start, at));
      }
      if (next == '\n' && !cells.isEmpty()) {
        rows.add(Row.of(line, cells));
        cells.clear();
      }
      line += next == '\n' ? 1 : 0;
      start = next == '\n' || next == separator ? at + 1 : start;
    }
    return rows;
  }

  private List<Row> separatedRows() {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    List<Row> rows = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        rows.add(Row.of((int) parser.getCurrentLineNumber(), Arrays.asList(record.values())));
      }
    } catch (IOException | UncheckedIOException e) {
      int after = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).line();
      throw new InputException(
          name
              + ":"
              + (after + 1)
              + ": a quote opens here or below and is never closed. Close or remove it.");
    }
    return rows;
  }
}
