package org.changebound.input.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Field;
import org.changebound.input.table.Grid;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.input.time.TimestampParts;
import org.changebound.text.Text;

/** A log: lines of free text, each with a time stamp. Every such line is an event. */
final class LogLines implements Format {
  private static final Pattern TIME_LABEL =
      Pattern.compile("(?i)^\\s*([a-z -]{0,20}(?:date|time)): ");
  private static final Pattern PUNCTUATION = Pattern.compile("^\\W+|\\W+$");

  @Override
  public double fit(FileContent content) {
    return TimestampFinder.ranked(content).get(0).fit();
  }

  /** The columns are the time, the first word after it, and the rest of the line. */
  @Override
  public Table read(FileContent content) throws IOException {
    List<TimestampFinder> finders = TimestampFinder.ranked(content);
    TimestampFinder finder = finders.get(0);
    ReadOptions options = content.options();
    if (finder.guess() != null) {
      throw new AmbiguousInputException(
          options.say(
              "%s looks like a log, but its time stamps could be other numbers. Confirm their form, or give it with %s.",
              content.name(), Setting.TIME_FORMAT),
          finders.stream()
              .filter(each -> each.fit() > 0.98 * finder.fit())
              .flatMap(each -> each.suggestion(content.text().sample()).stream())
              .toList());
    }
    if (options.hasAny(Setting.SHEET)) {
      throw options.fault(
          "%s is for files with several tables, but %s is a log. Drop it.",
          Setting.SHEET, content.name());
    }
    if (finder.fit() > 1) {
      content.checkLines();
    }
    var grid = new Grid();
    var account = new LineAccount("line");
    boolean stampsLead =
        content.text().sample().stream()
            .flatMap(line -> finder.find().apply(line).stream())
            .allMatch(place -> place.start() < 2);
    int unstamped = 0;
    try (BufferedReader in = content.text().open(0, Format.SHARE_OF_PARSING)) {
      int number = 1;
      for (String line = in.readLine(); line != null; line = in.readLine(), number++) {
        boolean marked = TextInput.isMarked(line);
        TimestampFinder.Place place =
            marked && stampsLead ? null : finder.find().apply(line).orElse(null);
        if (place == null) {
          unstamped += line.isBlank() || marked ? 0 : 1;
          account.leaveOut(
              line.isBlank()
                  ? LineAccount.Reason.BLANK
                  : marked ? LineAccount.Reason.COMMENT : LineAccount.Reason.NO_TIME,
              number);
          continue;
        }
        grid.put(0, line.substring(place.start(), place.end()));
        grid.put(1, line.substring(place.rest()).strip());
        grid.endRow(number);
        content.checkProgress(grid.rows());
      }
    }
    List<String> warnings = new ArrayList<>();
    if (unstamped > 0) {
      warnings.add("Left out " + Text.count(unstamped, "line") + " without a time stamp.");
    }
    List<String> labels =
        content.text().sample().stream()
            .filter(
                line -> TIME_LABEL.matcher(line).find() && finder.find().apply(line).isPresent())
            .flatMap(line -> TIME_LABEL.matcher(line).results())
            .map(label -> label.group(1))
            .distinct()
            .toList();
    if (labels.size() > 1) {
      warnings.add(
          options.say(
              "Times follow the labels %s, so one event may be counted at each. To keep one label, start the %s with it.",
              Text.few(labels), Setting.TIME_FORMAT));
    }
    return new Table(
            content.source(warnings),
            fields(grid, options),
            IntStream.range(0, grid.rows()).map(grid::line).toArray(),
            account)
        .declaring(Table.Declared.EVENTS);
  }

  private static List<Field> fields(Grid grid, ReadOptions options) {
    int rows = grid.rows();
    // A word that looks like a zone, and follows every stamp, is one.
    List<String> words =
        IntStream.range(0, rows)
            .mapToObj(row -> word(grid.text(row, 1), 0))
            .distinct()
            .limit(3)
            .toList();
    boolean zoned =
        !options.hasAny(Setting.TIME_FORMAT)
            && words.size() <= 2
            && words.stream().allMatch(TimestampParts::couldBeZone);
    IntFunction<String> text = row -> zoned ? word(grid.text(row, 1), 1) : grid.text(row, 1);
    Cells times =
        zoned
            ? Cells.ofText(rows, row -> grid.text(row, 0) + " " + word(grid.text(row, 1), 0))
            : Cells.ofText(rows, row -> grid.text(row, 0));
    return List.of(
        new Field("time", times)
            .as(options.hasAny(Setting.TIME_FORMAT) ? Field.Role.FORMATTED : Field.Role.TIMES),
        new Field("level", Cells.ofText(rows, row -> bare(word(text.apply(row), 0)))),
        new Field("message", Cells.ofText(rows, row -> word(text.apply(row), 1))));
  }

  /** Part 0 is the first word, and part 1 all that follows it. */
  private static String word(String text, int part) {
    int space = text.indexOf(' ');
    return part == 0
        ? text.substring(0, space < 0 ? text.length() : space)
        : space < 0 ? "" : text.substring(space).stripLeading();
  }

  private static String bare(String word) {
    return PUNCTUATION.matcher(word).replaceAll("");
  }
}
