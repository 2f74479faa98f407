package org.changebound.input.format;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.changebound.base.InputException;
import org.changebound.input.table.CellKinds;
import org.changebound.input.table.Grid;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.Table;
import org.changebound.input.time.TimeFormat;
import org.jspecify.annotations.Nullable;

/** Text with a separator between its cells: RFC 4180, and the looser forms that people save. */
final class DelimitedText implements Format {
  private static final Pattern CLOSES_ITS_QUOTES =
      Pattern.compile("[^\"]++(?:(?<=[,;|\t])\"[^\"]*+\"[^\"]*+){1,100}");
  private static final Pattern SPACED_CELL = spacedCell(TimestampFinder.STAMP);

  @Override
  public double fit(FileContent content) {
    return separator(content).fit();
  }

  private static Separator separator(FileContent content) {
    return Separator.best(content.text().sample(), CellKinds.of(content.options()));
  }

  /** Finds the cells between spaces, but keeps a time stamp or a quoted text whole. */
  static Pattern spacedCell(CellKinds kinds) {
    TimeFormat format = kinds.format();
    return format == null ? SPACED_CELL : spacedCell(format.regex() + "|" + TimestampFinder.STAMP);
  }

  private static Pattern spacedCell(String stamp) {
    return Pattern.compile("\"([^\"]*)\"|(?:" + stamp + ")(?!\\S)|\\S+");
  }

  @Override
  public Table read(FileContent content) throws IOException {
    char mark = separator(content).mark();
    TextInput.Survey survey = content.text().survey();
    content.checkLines();
    var sheet = new Sheet("line");
    try (BufferedReader in = content.text().open(0, Format.SHARE_OF_PARSING)) {
      int read = readOpening(in, mark, sheet, content);
      if (survey.hasQuotes() && mark != ' ') {
        readRecords(in, read, mark, sheet, content);
      } else {
        readLines(in, read, mark, sheet, content);
      }
    }
    return Layout.table(sheet, content, mark, survey.last() != '\n' && survey.last() != mark, "");
  }

  /** Comments at the top are read one by one, as they need not close their quotes. */
  private static int readOpening(BufferedReader in, char mark, Sheet sheet, FileContent content)
      throws IOException {
    Pattern spaced = spacedCell(CellKinds.of(content.options()));
    for (int read = 0; ; read++) {
      in.mark(1 << 16);
      String line = boundedLine(in);
      if (line != null && Separator.isDeclaration(line)) {
        sheet.account().leaveOut(LineAccount.Reason.COMMENT, read + 1);
      } else if (line != null && (line.isBlank() || TextInput.isMarked(line.strip()))) {
        if (mark != ' ' && CLOSES_ITS_QUOTES.matcher(line).matches()) {
          readRecords(new BufferedReader(new StringReader(line)), read, mark, sheet, content);
        } else {
          split(line.replace("\"", ""), read + 1, mark, spaced, sheet);
        }
      } else {
        in.reset();
        return read;
      }
    }
  }

  private static @Nullable String boundedLine(BufferedReader in) throws IOException {
    var line = new StringBuilder();
    for (int next = in.read(); next >= 0 && line.length() < (1 << 15); next = in.read()) {
      if (next == '\n') {
        return line.toString();
      }
      line.append((char) next);
    }
    return null;
  }

  /** Without quotes a file needs no CSV parser, which would take most of the time of a long one. */
  private static void readLines(
      BufferedReader in, int read, char mark, Sheet sheet, FileContent content) throws IOException {
    CellKinds kinds = CellKinds.of(content.options());
    Pattern spaced = spacedCell(kinds);
    int number = read;
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      boolean plain = kinds.format() == null && line.indexOf(':') < 0 && line.indexOf('"') < 0;
      split(line, ++number, mark, mark == ' ' && plain ? null : spaced, sheet);
      content.checkProgress(sheet.grid().rows());
    }
  }

  private static void split(
      String line, int number, char mark, @Nullable Pattern spaced, Sheet sheet) {
    Grid grid = sheet.grid();
    if (line.isBlank()) {
      sheet.skipBlank(number, 1);
      return;
    }
    int column = 0;
    if (mark == ' ' && spaced != null) {
      for (Matcher cell = spaced.matcher(line); cell.find(); ) {
        int group = cell.start(1) < 0 ? 0 : 1;
        grid.putTyped(column++, line, cell.start(group), cell.end(group));
      }
    } else {
      for (int at = 0, start = 0; at <= line.length(); at++) {
        char next = at == line.length() ? mark : line.charAt(at);
        if (next == mark || (mark == ' ' && next < ' ')) {
          if (mark != ' ' || at > start) {
            grid.putTyped(column++, line, start, at);
          }
          start = at + 1;
        }
      }
    }
    grid.endRow(number);
  }

  private static void readRecords(
      BufferedReader in, int read, char mark, Sheet sheet, FileContent content) throws IOException {
    // In this quote mode an empty cell is null unless it is quoted, which tells "" from a blank
    // line.
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(mark)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .setIgnoreEmptyLines(false)
            .setQuoteMode(QuoteMode.ALL_NON_NULL)
            .get();
    int line = read + 1;
    try (CSVParser parser = CSVParser.parse(in, format)) {
      for (CSVRecord record : parser) {
        if (record.size() == 1 && record.get(0) == null) {
          sheet.skipBlank(line, 1);
        } else {
          for (int column = 0; column < record.size(); column++) {
            String cell = requireNonNullElse(record.get(column), "");
            sheet.grid().putTyped(column, cell, 0, cell.length());
          }
          sheet.grid().endRow(line);
          if (read + parser.getCurrentLineNumber() > line
              && sheet.warnings().isEmpty()
              && hidesRows(record, mark)) {
            sheet
                .warnings()
                .add(
                    "A quoted cell runs from line %s to %s, over lines that look like rows. If a quote there is astray, remove it."
                        .formatted(line, read + parser.getCurrentLineNumber()));
          }
        }
        line = read + 1 + (int) parser.getCurrentLineNumber();
        content.checkProgress(sheet.grid().rows());
      }
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException)) {
        throw e;
      }
      throw new InputException(
          "%s:%s: a quote opens here and is never closed. Close or remove it; or, if the file is cut short, fetch it again."
              .formatted(content.name(), line));
    }
  }

  /** Whether a cell has swallowed rows: two stray quotes make one cell of all between them. */
  private static boolean hidesRows(CSVRecord record, char mark) {
    return record.stream()
        .flatMap(cell -> cell == null ? Stream.empty() : cell.lines().skip(1))
        .anyMatch(
            line ->
                line.chars().filter(each -> each == mark).count() >= record.size() - 1
                    && line.chars().anyMatch(Character::isDigit));
  }
}
