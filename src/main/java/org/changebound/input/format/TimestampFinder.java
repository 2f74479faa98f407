package org.changebound.input.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.NumberStyle;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Suggestion;
import org.changebound.input.time.TimeFormat;
import org.changebound.input.time.Times;
import org.changebound.input.time.TimestampParts;
import org.jspecify.annotations.Nullable;

/**
 * A way to find the time stamps in a log's lines, with how much of a sample it explains.
 *
 * @param guess a format that the user has yet to confirm
 */
record TimestampFinder(Function<String, Optional<Place>> find, double fit, @Nullable String guess) {
  private static final String MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*";
  private static final String DATE =
      "\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}|\\d{1,2}[-/ ]"
          + MONTH
          + "[-/ ]\\d{2,4}|"
          + MONTH
          + " +\\d{1,2}(?:,? \\d{4},?)?";

  /** Finds a date with its time of day. {@link TimestampParts} then reads it. */
  static final String STAMP =
      "(?:[MTWFS][a-z]{2},? )?(?:"
          + DATE
          + ")(?:[T:_]| +)\\d{1,2}:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[AaPp][Mm]\\b)?"
          + "(?:Z| (?=[A-Z]{3,4}\\b)(?:"
          + TimestampParts.ZONE_NAMES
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
  private static final int LONGEST_ROW = 200;
  // The fit must beat that of a table split at the same lines' spaces, or at their commas.
  private static final double WHERE_EXPECTED = 1.1;
  // The least fit for the user's own time format: only a regular table can then beat it.
  private static final double AS_TOLD = 0.75;
  private static final double ELSEWHERE = 0.3;
  private static final double IGNORES_COUNTS = 0.3;

  /** Formats that could be plain numbers, each with its fit. The user must confirm them. */
  private static final List<Map.Entry<String, Double>> GUESSES =
      List.of(
          Map.entry("%Y%m%d %H%M%S", 0.75),
          Map.entry("%y%m%d %H%M%S", 0.75),
          Map.entry("%d%m%y %H%M%S", 0.74),
          Map.entry("%Y%m%d %H:%M:%S", 0.7),
          Map.entry("%Y%m%d-%H:%M:%S", 0.7),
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
  record Place(int start, int end, int rest) {}

  /** The best first. */
  static List<TimestampFinder> ranked(FileContent content) {
    ReadOptions options = content.options();
    TimeFormat given = TimeFormat.of(options).orElse(null);
    if (given != null) {
      return List.of(scored(by(given), WHERE_EXPECTED, null, content));
    }
    List<TimestampFinder> finders = new ArrayList<>();
    Function<String, Optional<Place>> leading =
        line -> place(LEADING.matcher(line), Matcher::lookingAt);
    finders.add(scored(leading, WHERE_EXPECTED, null, content));
    finders.add(
        scored(line -> place(ANYWHERE.matcher(line), Matcher::find), ELSEWHERE, null, content));
    if (finders.get(0).fit < GUESSES.get(0).getValue()
        && content.text().sample().stream().filter(TWO_WORDS.asPredicate()).count() > 2) {
      for (Map.Entry<String, Double> guess : GUESSES) {
        String format = guess.getKey();
        finders.add(scored(by(TimeFormat.of(format, options)), guess.getValue(), format, content));
      }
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
                at ->
                    new Place(
                        at.start(), at.end(), at.end() + (line.startsWith("]", at.end()) ? 1 : 0)));
  }

  /** The share of lines with a stamp. A stamp with only numbers after it is a table's. */
  private static TimestampFinder scored(
      Function<String, Optional<Place>> find,
      double weight,
      @Nullable String guess,
      FileContent content) {
    List<String> sample = content.text().sample();
    List<String> stamps = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    int worded = 0;
    int alone = 0;
    for (String line : sample) {
      Place place =
          guess != null || line.indexOf(':') > 0 || content.options().hasAny(Setting.TIME_FORMAT)
              ? find.apply(line).orElse(null)
              : null;
      if (place != null) {
        String rest = line.substring(place.rest).stripLeading();
        stamps.add(line.substring(place.start, place.end));
        texts.add(rest);
        alone += place.start == 0 && rest.isEmpty() ? 1 : 0;
        boolean piped = guess != null && rest.startsWith("|") && TWO_WORDS.matcher(rest).find();
        worded +=
            piped || isWorded(line.substring(0, place.start), line.substring(place.rest)) ? 1 : 0;
      }
    }
    // Stamps on lines of their own are a column, unless most lines are something else.
    worded +=
        2 * stamps.size() < sample.size() && content.options().hasAny(Setting.TIME_FORMAT)
            ? alone
            : 0;
    // An indented line goes on with the one above, as in a stack trace.
    double lines =
        (double)
            Math.max(
                stamps.size(),
                sample.stream().filter(line -> !Character.isWhitespace(line.charAt(0))).count());
    double fit =
        2 * worded > stamps.size() && stamps.size() > (guess == null ? 1 : 2)
            ? Math.max(
                weight * stamps.size() / lines,
                content.options().hasAny(Setting.TIME_FORMAT) ? AS_TOLD : 0)
            : 0;
    boolean readings = !content.options().hasAny(Setting.EVENTS) && areReadings(stamps, texts);
    return new TimestampFinder(find, readings ? IGNORES_COUNTS * fit : fit, guess);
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

  /** Whether lines are evenly spaced, each with another number: measurements, and not events. */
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

  /** Empty if there is nothing to confirm. */
  Optional<Suggestion> suggestion(List<String> sample) {
    for (String line : guess == null ? List.<String>of() : sample) {
      Place place = find.apply(line).orElse(null);
      if (place != null) {
        String meaning =
            "With stamps such as '" + line.substring(place.start, place.end) + "' as " + guess;
        return Optional.of(Suggestion.of(meaning, Setting.TIME_FORMAT.of(requireNonNull(guess))));
      }
    }
    return Optional.empty();
  }
}
