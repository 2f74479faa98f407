package org.changebound.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.changebound.base.InputException;

/** Splits text into rows, at whichever separator it uses. */
final class DelimitedText {
  private static final char NO_SEPARATOR = '\0';
  private static final int SAMPLE_LINES = 500;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?(?=\n)");
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NV|NUM!|DIV/0!|VALUE!|REF!|NAME\\?)");
  private static final Pattern ENDS_IN_VALUE =
      Pattern.compile("(?:.*[\\s,;|])?[-+]?\\.?\\d[\\d.eEq+:/'-]*[\\s,;|]*");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  // Spaces, but not the one between a date and its time, nor any inside quotes.
  private static final Pattern SPACED_CELL =
      Pattern.compile("\"([^\"]*)\"|\\d+[-/.]\\d+[-/.]\\d+ \\d+:\\S+(?: [AP]M)?|\\S+");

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
    return separator == ' ' ? spacedRows() : separatedRows();
  }

  /** Empties blank and comment lines, so that the others keep their numbers. */
  static String withoutComments(String text) {
    return text.lines()
        .map(line -> line.isBlank() || isComment(line.stripLeading()) ? "" : line)
        .collect(Collectors.joining("\n"));
  }

  private static boolean isComment(String line) {

    return (line.startsWith("#") && !SPREADSHEET_ERROR.matcher(line).lookingAt())
        || line.startsWith("```")
        || line.startsWith("//")
        || line.startsWith("% ");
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
    return !Timeline.isOrdered(leading);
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
