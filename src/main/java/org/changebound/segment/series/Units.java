package org.changebound.segment.series;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.ReadOptions;
import org.changebound.text.Text;

/** Names a unit, in a heading or in the cells, by which the values are no counts of their rows. */
final class Units {
  private static final Pattern PER_TIME = Pattern.compile("(?:/|\\bper) ?(\\d*) ?([a-z]+)\\b");
  private static final Map<String, String> RATES =
      Map.of("hz", "s", "cps", "s", "rps", "s", "qps", "s", "cpm", "min", "rpm", "min");
  private static final Pattern NO_COUNT =
      Pattern.compile(
          "%|\\bpercent\\w*|\\bpct\\b|(?:\\bper|/) ?(?:10[\\d, ]*k?|1[, ]?000[\\d,]*|million|capita|thousand)\\b(?! ?(?:s|m|min|ms|sec)\\b)|\\b(?:thousands|millions)\\b|\\b000s\\b|\\bx ?1,?000\\b|\\bkhz\\b");

  private Units() {}

  /** The width of a row is in seconds, and NaN if that is not known. */
  static Optional<String> warning(Column values, double rowSeconds, ReadOptions options) {
    String text =
        (values.heading() + " " + values.unit()).toLowerCase(Locale.ROOT).replace('_', ' ');
    Matcher other = NO_COUNT.matcher(text);
    if (other.find()) {
      return Optional.of(
          options.say(
              "Column %s is in '%s', so it holds no counts, and the intervals need not hold. Give the counts themselves, or multiply them back with %s.",
              values.title(), other.group().strip(), Setting.SCALE));
    }
    Matcher per =
        PER_TIME.matcher(
            text
                + Stream.of(text.split("\\W+"))
                    .filter(RATES::containsKey)
                    .map(word -> " /" + RATES.get(word))
                    .collect(Collectors.joining()));
    while (per.find()) {
      double many = per.group(1).isEmpty() ? 1 : Double.parseDouble(per.group(1));
      var unit =
          BinWidth.UNITS.stream()
              .filter(each -> per.group(2).matches(each.spellings()))
              .findFirst();
      double scale = unit.map(each -> rowSeconds / each.seconds() / many).orElse(Double.NaN);
      if (Math.abs(scale - 1) > 0.1 && Double.isFinite(scale)) {
        return Optional.of(
            options.say(
                "Column %s is per %s, but its rows are %s times that apart. If each is the mean over its row, use %s; as it is, the values were taken as counts.",
                values.title(),
                (many == 1 ? "" : per.group(1) + " ") + unit.orElseThrow().name(),
                Text.brief(scale),
                Setting.SCALE.of(Text.brief(scale))));
      }
    }
    return Optional.empty();
  }
}
