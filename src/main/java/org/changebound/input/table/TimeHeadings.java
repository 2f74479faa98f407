package org.changebound.input.table;

import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.changebound.input.time.TimestampParts;

/**
 * Neighbouring headings that are times, as in a table with one column for each date.
 *
 * @param noun what the times are, such as "year"
 * @param prefix what stands before each, as in day1, day2
 * @param plain whether they are mere numbers, which might as well number the series
 */
public record TimeHeadings(int from, int to, String noun, String prefix, boolean plain) {
  private static final Pattern PREFIX =
      Pattern.compile(
          "(?i)(?:x|t|d|w|y|day|week|wk|month|year|yr|hour|h|bin|frame|time|period)[ _.]?(?=\\d)");
  // The fewest headings that are taken for dates: fewer could be in order by chance.
  private static final int FEWEST_DATES = 3;
  private static final int FEWEST_NUMBERS = 5;
  private static final int MOST_BEFORE = 20;
  private static final int MOST_AFTER = 3;

  /** The first run that reaches nearly to the last heading. */
  public static Optional<TimeHeadings> among(Cells headings, CellKinds kinds) {
    for (int from = 0; from < Math.min(MOST_BEFORE, headings.size()); from++) {
      Optional<TimeHeadings> run =
          startingAt(headings, from, kinds)
              .filter(found -> headings.size() - found.to <= MOST_AFTER);
      if (run.isPresent()) {
        return run;
      }
    }
    return Optional.empty();
  }

  private static Optional<TimeHeadings> startingAt(Cells headings, int from, CellKinds kinds) {
    Matcher prefixed = PREFIX.matcher(headings.text(from));
    String prefix = prefixed.lookingAt() ? prefixed.group() : "";
    IntFunction<String> time =
        i -> headings.text(i).startsWith(prefix) ? headings.text(i).substring(prefix.length()) : "";
    ToIntFunction<IntPredicate> end =
        test ->
            IntStream.range(from, headings.size())
                .filter(test.negate())
                .findFirst()
                .orElse(headings.size());
    int dates = end.applyAsInt(i -> kinds.isTime(time.apply(i)));
    if (dates - from >= FEWEST_DATES) {
      return Optional.of(new TimeHeadings(from, dates, "time", prefix, false));
    }
    int months = end.applyAsInt(i -> TimestampParts.monthOf(time.apply(i)) > 0);
    if (months - from >= FEWEST_DATES) {
      return Optional.of(new TimeHeadings(from, months, "month", prefix, false));
    }
    IntToDoubleFunction number = i -> NumberStyle.plain(time.apply(i));
    double first = number.applyAsDouble(from);
    double step = from + 1 < headings.size() ? number.applyAsDouble(from + 1) - first : Double.NaN;
    // Packed dates step unevenly, and so do the years of a census.
    boolean dated = time.apply(from).matches("(1[89]|20)\\d\\d(\\d\\d){0,3}");
    int numbers =
        end.applyAsInt(
            i -> {
              double steps =
                  i == from ? 1 : (number.applyAsDouble(i) - number.applyAsDouble(i - 1)) / step;
              return dated
                  ? steps > 0 && time.apply(i).matches("(1[89]|20)\\d\\d(\\d\\d){0,3}")
                  : Math.abs(steps - 1) < 0.15;
            });
    boolean years = dated && time.apply(from).length() == 4;
    if (numbers - from < (years && Math.abs(step) == 1 ? FEWEST_DATES : FEWEST_NUMBERS)
        || (dated && numbers < headings.size() && !Double.isNaN(number.applyAsDouble(numbers)))) {
      return Optional.empty();
    }
    String word = prefix.replaceAll("\\W|_", "").toLowerCase(Locale.ROOT);
    String title = years ? "year" : word.length() > 2 ? word : "time";
    boolean vague = !dated && word.length() < 3 && !word.equals("t");
    return Optional.of(new TimeHeadings(from, numbers, title, prefix, vague));
  }

  public int length() {
    return to - from;
  }
}
