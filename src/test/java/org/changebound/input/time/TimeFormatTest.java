package org.changebound.input.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.changebound.base.Setting.TIME_FORMAT;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.base.InputException;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Reads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeFormatTest {
  // Each strftime pattern with the JDK's for the same spelling.
  private static final Map<String, String> FORMATS =
      Map.of(
          "%y%m%d %H%M%S", "uuMMdd HHmmss",
          "%F_%T.%f", "uuuu-MM-dd_HH:mm:ss.SSSSSS",
          "%-d|%-m|%Y %Ih%Mm%Ss %p", "d|M|uuuu hh'h'mm'm'ss's' a",
          "%A, %e %B %Y at %X", "EEEE, ppd MMMM uuuu 'at' HH:mm:ss",
          "%Y.%j %T", "uuuu.DDD HH:mm:ss",
          "%G-W%V-%u %T", "YYYY-'W'ww-e HH:mm:ss",
          "%D %r", "MM/dd/uu hh:mm:ss a",
          "%Y%m%dT%H%M%S%z", "uuuuMMdd'T'HHmmssxx",
          "%d%b%Y:%T", "ddMMMuuuu:HH:mm:ss xxx");

  @Property(tries = 5, seed = "1")
  void aPatternIsFoundAnywhereInALine(@ForAll long seed) {
    long[] seconds =
        new SplittableRandom(seed).longs(30, 1_000_000_000, 2_000_000_000).sorted().toArray();
    FORMATS.forEach(
        (strftime, jdk) -> {
          var format =
              DateTimeFormatter.ofPattern(jdk, jdk.contains("W") ? Locale.UK : Locale.US)
                  .withZone(ZoneOffset.ofHours(jdk.contains("x") ? -7 : 0));
          String log =
              LongStream.of(seconds)
                  .mapToObj(
                      second ->
                          "job 12 of node 7 began "
                              + format.format(Instant.ofEpochSecond(second))
                              + " and went well\n")
                  .collect(Collectors.joining());
          CountSeries series = Reads.text(log, TIME_FORMAT.of(strftime));
          double shift = jdk.contains("x") ? -7 * 3600 : 0;
          assertThat(
                  IntStream.range(0, 30)
                      .mapToLong(row -> Math.round(series.timeline().moment(row) - shift))
                      .toArray())
              .as(strftime)
              .isEqualTo(seconds);
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      when,n/04032024,4/05032024,5/07032024,6         | %d%m%Y      | day
      n,when/4,04032024/5,05032024/6,07032024         | %d%m%Y      | day
      d,t,n/240304,2300,4/240305,0000,5/240305,0200,6 | %y%m%d %H%M | hour
      when,n/FY2021,4/FY2022,5/FY2024,6               | FY%Y        | year
      when,2021.11,2021.12,2022.02/a,4,5,6            | %Y.%m       | month
      """)
  void aPatternReadsATablesTimes(String lines, String format, String unit) {
    CountSeries series = Reads.text(lines.replace('/', '\n'), TIME_FORMAT.of(format));
    assertThat(series.data().counts()).containsExactly(4, 5, 0, 6);
    assertThat(series.rateUnit()).isEqualTo(unit);
  }

  @Test
  void aPatternReadsABareList() {
    CountSeries series =
        Reads.text(
            "seen\n04 03 24, 10h07\n04 03 24, 11h31\n04 03 24, 11h40\n",
            TIME_FORMAT.of("%d %m %y, %Hh%M"));
    assertThat(series.reading()).contains("column 'seen': 3 events");
  }

  @ParameterizedTest
  @CsvSource({
    "%Q, cannot use '%Q'",
    "%Y%, cannot use '%'",
    "%d %d, each part once",
    "%Y-%M-%d, leaves out a part",
    "yyyy-MM-dd, leaves out a part",
    "%d.%m.%Y, fits no column"
  })
  void aWrongPatternIsNamed(String format, String message) {
    assertThatThrownBy(() -> Reads.text("d,n\n2024-01-01,4\n2024-01-02,5", TIME_FORMAT.of(format)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
