package org.changebound.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeAxisTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1969-01-01T00:00    | 1985-01-01T00:00    | t                | 1970 1972 1974 1976 1978 1980 1982 1984
      2023-11-20T00:00    | 2024-04-10T00:00    | t                | 2023-12 2024-01 2024-02 2024-03 2024-04
      2024-03-06T00:00    | 2024-03-30T00:00    | t                | 2024-03-11 2024-03-18 2024-03-25
      2024-03-04T20:10    | 2024-03-05T02:00    | t                | 21:00 22:00 23:00 2024-03-05 01:00 02:00
      2024-03-04T08:00:07 | 2024-03-04T08:00:31 | t, on 2024-03-04 | 08:00:10 08:00:15 08:00:20 08:00:25 08:00:30
      """)
  void ticksFallOnRoundTimes(LocalDateTime from, LocalDateTime to, String title, String labels) {
    Scale axis =
        TimeAxis.between(
            "t",
            (double) from.toEpochSecond(ZoneOffset.UTC),
            (double) to.toEpochSecond(ZoneOffset.UTC),
            true);
    assertThat(axis.title()).isEqualTo(title);
    assertThat(axis.ticks()).extracting(Scale.Tick::label).containsExactly(labels.split(" "));
  }

  @Property(tries = 300, seed = "1")
  void anySpanHasAFewTicksInsideIt(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double from = random.nextDouble(-3e9, 3e9);
    double to = from + Math.pow(10, random.nextDouble(-2, 10.5));
    assertThat(TimeAxis.between("t", from, to, true).ticks())
        .hasSizeBetween(2, 12)
        .allMatch(tick -> from <= tick.value() && tick.value() <= to);
  }
}
