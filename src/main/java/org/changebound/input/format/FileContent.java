package org.changebound.input.format;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.CellKinds;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.text.Text;

/** A file as the formats see it: its bytes, its first lines, and what the user said of it. */
record FileContent(InputBytes input, TextInput text, ReadOptions options) {
  // Lines allowed past the limit on rows, for titles and headings.
  private static final int SLACK = 1000;

  String name() {
    return input.name();
  }

  boolean startsWith(String signature) {
    return input.peek(0, signature.length()).equals(signature);
  }

  Table.Source source(List<String> warnings) {
    return new Table.Source(name(), options, warnings);
  }

  /** Stops early in a file that is sure to pass the limit. */
  void checkProgress(int lines) {
    if (lines > Table.MAX_ROWS + SLACK) {
      checkRows(lines);
    }
  }

  /** Stops before any parsing, in text with a row on each line. Headings may have digits too. */
  void checkLines() throws IOException {
    CellKinds kinds = CellKinds.of(options);
    Predicate<String> hasValue =
        line -> Stream.of(line.replace("\"", "").split("[\t,;| ]")).anyMatch(kinds::isValue);
    long headers =
        text.sample().stream()
            .takeWhile(line -> !kinds.isValue(line) && !hasValue.test(line))
            .limit(10)
            .filter(line -> line.chars().anyMatch(Character::isDigit))
            .count();
    checkRows(text.survey().linesWithDigits() - headers);
  }

  void checkRows(long rows) {
    checkRows(name(), rows, options);
  }

  /** A longer table may still make a short enough series, if its rows are chosen or merged. */
  static void checkRows(String name, long rows, ReadOptions options) {
    if (rows > Table.MAX_ROWS
        && !options.hasAny(Setting.WHERE, Setting.BY, Setting.SUM, Setting.BIN)) {
      throw options.fault(
          "%s is past the limit of %s rows. Split it, keep some rows with %s, or give events a %s.",
          name, Text.grouped(Table.MAX_ROWS), Setting.WHERE, Setting.BIN);
    }
  }
}
