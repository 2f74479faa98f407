package org.changebound.table.format;

import static java.util.Objects.requireNonNullElse;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.SHEET;
import static org.changebound.base.Setting.TIME_FORMAT;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Text;
import org.changebound.table.Cells;
import org.changebound.table.Doubt;
import org.changebound.table.Field;
import org.changebound.table.Grid;
import org.changebound.table.Ledger;
import org.changebound.table.NumberStyle;
import org.changebound.table.ReadOptions;
import org.changebound.table.Stamp;
import org.changebound.table.Table;
import org.changebound.table.TimeFormat;
import org.changebound.table.Times;
import org.jspecify.annotations.Nullable;

/** A log: lines of free text, each with a time stamp. Every such line is an event. */
final class LogLines implements Format {
  private static final String MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*";
  private static final String DATE =
      "\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}|\\d{1,2}[-/ ]"
          + MONTH
          + "[-/ ]\\d{2,4}|"
          + MONTH
          + " +\\d{1,2}(?:,? \\d{4},?)?";

  /** Finds a date with its time of day. {@link Stamp} then reads it. */
  static final String STAMP =
      "(?:[MTWFS][a-z]{2},? )?(?:"
          + DATE
          + ")(?:[T:_]| +)\\d{1,2}:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[AaPp][Mm]\\b)?"
          + "(?:Z| (?=[A-Z]{3,4}\\b)(?:"
          + Stamp.ZONE_NAMES
          + ")\\b)?"
          + "(?: (?<=[A-Z] |[a-z] {1,2}\\d{1,2} \\d\\d:\\d\\d:\\d\\d )(?:19|20)\\d\\d\\b)?"
          + "(?: ?[-+]\\d\\d:?\\d\\d\\b|[-+]\\d\\d\\b)?";

  private static final Pattern LEADING =
      Pattern.compile(
          "(?:[^\\[,;\t]{0,80}\\[|<\\d+>\\d? ?|[A-Za-z-]{0,12}Date: +)??((?>"
              + STAMP
              + "))(?:\\]:? *|:? +|$)");
  private static final Pattern ANYWHERE = Pattern.compile("(?<!\\d)((?>" + STAMP + "))\\]?:? *");
  private static final Pattern NUMBERS_LAST =
      Pattern.compile("(?:\\S+ +){0,2}(?:[-+.\\deE]++ *+|NA|NaN)*|\"?[,;|\t].*");
  private static final Pattern LEVEL =
      Pattern.compile("(?i)\\b(TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|FATAL|CRITICAL)\\b");
  private static final Pattern CLOCK =
      Pattern.compile("(\\d\\d?):(\\d\\d)(?::(\\d\\d))?(,\\d+)?(?!\\d*:)");
  private static final Pattern TWO_WORDS = Pattern.compile("\\p{L}[^\\p{L}]{1,40}\\p{L}");
  private static final Pattern CELL_OPENS = Pattern.compile("(?:[,;|\t] ?\"?|^\")$");
  private static final Pattern CELL_CLOSES = Pattern.compile("\"?(?:[,;|\t]|$)");
  private static final Pattern LOG_OPENS = Pattern.compile("(?:\\[|: +|>\\d? ?)$");
  private static final Pattern TIME_LABEL =
      Pattern.compile("(?i)^\\s*([a-z -]{0,20}(?:date|time)): ");
  private static final Pattern PUNCTUATION = Pattern.compile("^\\W+|\\W+$");
  private static final int LONGEST_ROW = 200;
  // Against a table that is split at the same lines' spaces, or at the commas of their stamps.
  private static final double WHERE_EXPECTED = 1.1;
  // However few lines have a stamp in the user's own format, only a regular table does better.
  private static final double AS_TOLD = 0.75;
  private static final double ELSEWHERE = 0.3;
  private static final double IGNORES_COUNTS = 0.3;

  /** Stamps that are too like plain numbers to be taken unasked, with the fit that each earns. */
  private static final List<Map.Entry<String, Double>> GUESSES =
      List.of(
          Map.entry("%Y%m%d %H%M%S", 0.75),
          Map.entry("%y%m%d %H%M%S", 0.75),
          Map.entry("%d%m%y %H%M%S", 0.74),
          Map.entry("%Y%m%d %H:%M:%S", ELSEWHERE),
          Map.entry("%Y%m%d-%H:%M:%S", ELSEWHERE),
          Map.entry("%Y%m%dT%H%M%S", ELSEWHERE),
          Map.entry("%Y%m%d-%H%M%S", ELSEWHERE),
          Map.entry("%Y%m%d_%H%M%S", ELSEWHERE),
          Map.entry("%Y%m%d%H%M%S", ELSEWHERE),
          Map.entry("%Y-%m-%d-%H.%M.%S", ELSEWHERE),
          Map.entry("%y%m%d %H:%M:%S", 0.29),
          Map.entry("%m-%d %H:%M:%S", 0.28),
          Map.entry("%m.%d %H:%M:%S", 0.28),
          Map.entry("%m/%d %H:%M:%S", 0.28),
          Map.entry("%m%d %H:%M:%S", 0.28),
          Map.entry("%s", 0.27),
          Map.entry("%H:%M:%S", 0.26));

  /** Where a line's stamp is, and where its text goes on. */
  private record Place(int start, int end, int rest) {}

  /** A way to find the stamps. The guess is a format that the user has yet to confirm. */
  private record Finder(
      Function<String, Optional<Place>> find, double fit, @Nullable String guess) {}

  @Override
  public double fit(Content content) {
    return finders(content).get(0).fit;
  }

  /** The best first. */
  private static List<Finder> finders(Content content) {
    ReadOptions options = content.options();
    TimeFormat given = TimeFormat.of(options).orElse(null);
    if (given != null) {
      return List.of(scored(by(given), WHERE_EXPECTED, null, content));
    }
    List<Finder> finders = new ArrayList<>();
    finders.add(
        scored(
            line -> place(LEADING.matcher(line), Matcher::lookingAt),
            WHERE_EXPECTED,
            null,
            content));
    finders.add(
        scored(line -> place(ANYWHERE.matcher(line), Matcher::find), ELSEWHERE, null, content));
    if (finders.get(0).fit < GUESSES.get(0).getValue()
        && content.text().sample().stream().filter(TWO_WORDS.asPredicate()).count() > 2) {
      GUESSES.forEach(
          guess ->
              finders.add(
                  scored(
                      by(TimeFormat.of(guess.getKey(), options)),
                      guess.getValue(),
                      guess.getKey(),
                      content)));
    }
    return finders.stream().sorted(Comparator.comparingDouble(finder -> -finder.fit)).toList();
  }

  private static Optional<Place> place(Matcher match, Predicate<Matcher> search) {
    return search.test(match)
        ? Optional.of(new Place(match.start(1), match.end(1), match.end()))
        : Optional.empty();
  }

  private static Function<String, Optional<Place>> by(TimeFormat format) {
    return line ->
        format
            .find(line)
            .map(
                found ->
                    new Place(
                        found.start(),
                        found.end(),
                        found.end() + (line.startsWith("]", found.end()) ? 1 : 0)));
  }

  /** The share of lines with a stamp. A stamp with only numbers after it is a table's. */
  private static Finder scored(
      Function<String, Optional<Place>> find,
      double weight,
      @Nullable String guess,
      Content content) {
    List<String> sample = content.text().sample();
    List<String> stamps = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    int worded = 0;
    int alone = 0;
    for (String line : sample) {
      Place place =
          guess != null || line.indexOf(':') > 0 || content.options().hasAny(TIME_FORMAT)
              ? find.apply(line).orElse(null)
              : null;
      if (place != null) {
        String rest = line.substring(place.rest).stripLeading();
        stamps.add(line.substring(place.start, place.end));
        texts.add(rest);
        alone += place.start == 0 && rest.isEmpty() ? 1 : 0;
        worded += isWorded(line.substring(0, place.start), line.substring(place.rest)) ? 1 : 0;
      }
    }
    // Stamps on lines of their own are a column, unless most lines are something else.
    worded +=
        2 * stamps.size() < sample.size() && content.options().hasAny(TIME_FORMAT) ? alone : 0;
    // An indented line goes on with the one above, as in a stack trace.
    double lines =
        (double)
            Math.max(
                stamps.size(),
                sample.stream().filter(line -> !Character.isWhitespace(line.charAt(0))).count());
    double fit =
        2 * worded > stamps.size() && stamps.size() > (guess == null ? 0 : 2)
            ? Math.max(
                weight * stamps.size() / lines, content.options().hasAny(TIME_FORMAT) ? AS_TOLD : 0)
            : 0;
    return new Finder(
        find,
        !content.options().hasAny(EVENTS) && areReadings(stamps, texts)
            ? IGNORES_COUNTS * fit
            : fit,
        guess);
  }

  private static boolean isWorded(String before, String after) {
    if (CELL_OPENS.matcher(before).find() && CELL_CLOSES.matcher(after).lookingAt()) {
      return false;
    }
    return LOG_OPENS.matcher(before).find()
        || before.strip().split(" +").length > 2
        || after.length() > LONGEST_ROW
        || !NUMBERS_LAST.matcher(after.startsWith(" ") ? after.stripLeading() : after).matches();
  }

  /**
   * Events come at random. Lines that come by the clock, each with another number, are readings.
   */
  private static boolean areReadings(List<String> stamps, List<String> texts) {
    List<MatchResult> clocks =
        stamps.stream().flatMap(stamp -> CLOCK.matcher(stamp).results().limit(1)).toList();
    if (clocks.size() < 5
        || clocks.size() < stamps.size()
        || texts.stream().anyMatch(LEVEL.asPredicate())) {
      return false;
    }
    int[] seconds =
        clocks.stream()
            .mapToInt(
                clock ->
                    3600 * Integer.parseInt(clock.group(1))
                        + 60 * Integer.parseInt(clock.group(2))
                        + Integer.parseInt(requireNonNullElse(clock.group(3), "0")))
            .toArray();
    IntUnaryOperator step = i -> Math.floorMod(seconds[i] - seconds[i - 1], Times.DAY);
    long even =
        IntStream.range(2, seconds.length)
            .filter(
                i ->
                    step.applyAsInt(i) == step.applyAsInt(i - 1)
                        && !stamps.get(i).equals(stamps.get(i - 1)))
            .count();
    long numbers =
        IntStream.range(0, texts.size())
            .mapToObj(
                i ->
                    requireNonNullElse(clocks.get(i).group(4), "")
                        + Stream.of(texts.get(i).split("[ =:]"))
                            .filter(NumberStyle::looksNumeric)
                            .toList())
            .distinct()
            .count();
    return 10 * even > 8L * (seconds.length - 2) && numbers > 2;
  }

  /** The columns are the time, the first word after it, and the rest of the line. */
  @Override
  public Table read(Content content) throws IOException {
    List<Finder> finders = finders(content);
    Finder finder = finders.get(0);
    ReadOptions options = content.options();
    if (finder.guess != null) {
      throw new Doubt(
          options.say(
              "%s looks like a log, but its time stamps could be other numbers. Confirm their form, or give it with %s.",
              content.name(), TIME_FORMAT),
          finders.stream()
              .filter(each -> each.fit > 0.98 * finder.fit)
              .flatMap(each -> Stream.ofNullable(each.guess))
              .map(
                  guess ->
                      Doubt.Offer.of(
                          "With stamps such as '" + example(guess, content) + "' as " + guess,
                          TIME_FORMAT.of(guess)))
              .toList());
    }
    if (options.hasAny(SHEET)) {
      throw options.fault(
          "%s is for files with several tables, but %s is a log. Drop it.", SHEET, content.name());
    }
    if (finder.fit > 1) {
      content.checkLines();
    }
    var grid = new Grid();
    var ledger = new Ledger("line");
    boolean stampsLead =
        content.text().sample().stream()
            .flatMap(line -> finder.find.apply(line).stream())
            .allMatch(place -> place.start < 2);
    int unstamped = 0;
    try (BufferedReader in = content.text().open(0, Format.SHARE_OF_PARSING)) {
      int number = 1;
      for (String line = in.readLine(); line != null; line = in.readLine(), number++) {
        boolean marked = TextInput.isMarked(line);
        Place place = marked && stampsLead ? null : finder.find.apply(line).orElse(null);
        if (place == null) {
          unstamped += line.isBlank() || marked ? 0 : 1;
          ledger.leaveOut(
              line.isBlank()
                  ? Ledger.Reason.BLANK
                  : marked ? Ledger.Reason.COMMENT : Ledger.Reason.NO_TIME,
              number);
          continue;
        }
        grid.put(0, line.substring(place.start, place.end));
        grid.put(1, line.substring(place.rest).strip());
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
            .flatMap(
                line ->
                    TIME_LABEL
                        .matcher(line)
                        .results()
                        .filter(label -> finder.find.apply(line).isPresent()))
            .map(label -> label.group(1))
            .distinct()
            .toList();
    if (labels.size() > 1) {
      warnings.add(
          options.say(
              "Times follow the labels %s, so one event may be counted at each. To keep one label, start the %s with it.",
              Text.few(labels), TIME_FORMAT));
    }
    return new Table(
            content.source(warnings),
            fields(grid, options),
            IntStream.range(0, grid.rows()).map(grid::line).toArray(),
            ledger)
        .declaring(Table.Declared.EVENTS);
  }

  private static String example(String guess, Content content) {
    var find = by(TimeFormat.of(guess, content.options()));
    return content.text().sample().stream()
        .flatMap(
            line -> find.apply(line).map(place -> line.substring(place.start, place.end)).stream())
        .findFirst()
        .orElse("");
  }

  private static List<Field> fields(Grid grid, ReadOptions options) {
    int rows = grid.rows();
    // A word that looks like a zone, and follows every stamp, is one.
    boolean zoned =
        !options.hasAny(TIME_FORMAT)
            && IntStream.range(0, rows)
                .allMatch(row -> Stamp.couldBeZone(word(grid.text(row, 1), 0)))
            && IntStream.range(0, rows)
                    .mapToObj(row -> word(grid.text(row, 1), 0))
                    .distinct()
                    .count()
                <= 2;
    IntFunction<String> text = row -> zoned ? word(grid.text(row, 1), 1) : grid.text(row, 1);
    Cells times =
        zoned
            ? Cells.ofText(rows, row -> grid.text(row, 0) + " " + word(grid.text(row, 1), 0))
            : Cells.ofText(rows, row -> grid.text(row, 0));
    return List.of(
        new Field("time", times)
            .as(options.hasAny(TIME_FORMAT) ? Field.Role.FORMATTED : Field.Role.TIMES),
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
