package org.changebound.segment.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.changebound.base.InputException;
import org.changebound.input.format.Written;

/** A drawn series comes back the same from every format, layout, spelling of times and zone. */
class RoundTripSlowTest {
  private static final int ROUNDS = 1;
  private static final List<ZoneId> ZONES =
      Stream.of(
              "UTC",
              "Europe/London",
              "Europe/Berlin",
              "America/Chicago",
              "Australia/Sydney",
              "Asia/Kolkata")
          .map(ZoneId::of)
          .toList();
  private static final Map<String, ChronoUnit> PERIODS = new LinkedHashMap<>();
  private static final List<String> ZONED =
      List.of(
          "uuuu-MM-dd'T'HH:mm:ssXXX",
          "uuuu-MM-dd HH:mm:ss.SSS xx",
          "uuuu-MM-dd HH:mm:ss z",
          "dd/MMM/uuuu:HH:mm:ss xx",
          "EEE MMM ppd HH:mm:ss z uuuu",
          "EEE MMM d HH:mm:ss uuuu xx",
          "uuuu-MM-dd h:mm:ss a xx");

  static {
    Stream.of("uuuu-MM", "uuuuMM", "MMM-uu", "MMM uuuu")
        .forEach(form -> PERIODS.put(form, ChronoUnit.MONTHS));
    PERIODS.put("YYYY-'W'ww", ChronoUnit.WEEKS);
    Stream.of(
            "uuuu-MM-dd",
            "uuuuMMdd",
            "dd.MM.uu",
            "M/d/uuuu",
            "d MMM uuuu",
            "MMM d, uuuu",
            "uuuu-MM-dd HH:mm:ssxxx")
        .forEach(form -> PERIODS.put(form, ChronoUnit.DAYS));
    Stream.of(
            "uuuuMMddHH",
            "uuuu-MM-dd HH",
            "MMM d HH:mm:ss",
            "HH:mm",
            "uuuu-MM-dd'T'HH:mmXXX",
            "uuuu-MM-dd HH:mm z")
        .forEach(form -> PERIODS.put(form, ChronoUnit.HOURS));
  }

  static long[] counts(SplittableRandom random) {
    int before = random.nextInt(5, 40);
    return IntStream.range(0, random.nextInt(45, 70))
        .mapToLong(row -> random.nextInt(row < before ? 30 : 90))
        .toArray();
  }

  /** Shortly before one of the zone's changes of summer time, if it has any. */
  private static ZonedDateTime start(SplittableRandom random, ZoneId zone) {
    Instant some = Instant.ofEpochSecond(random.nextLong(1_200_000_000, 1_750_000_000));
    var change = zone.getRules().nextTransition(some);
    return (change == null ? some : change.getInstant())
        .atZone(zone)
        .minusDays(1)
        .truncatedTo(ChronoUnit.DAYS);
  }

  private static String spell(String form, ZonedDateTime time) {
    return DateTimeFormatter.ofPattern(form, form.contains("W") ? Locale.GERMANY : Locale.US)
        .format(time);
  }

  /** A stop would be no wrong answer, but none of these files gives cause for one. */
  private static CountSeries readBack(Saved file, String spelling) {
    CountSeries series;
    try {
      series = file.read(file.bytes());
    } catch (InputException stop) {
      throw new AssertionError(file + " with " + spelling, stop);
    }
    if (file.lines() > 0) {
      assertThat(series.account().total())
          .as("lines of %s with %s", file, spelling)
          .isEqualTo(file.lines());
    }
    return series;
  }

  @Property(
      tries = ROUNDS,
      seed = "1",
      shrinking = ShrinkingMode.OFF,
      edgeCases = EdgeCasesMode.NONE)
  void counts(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    long[] counts = counts(random);
    PERIODS.forEach(
        (form, unit) -> {
          ZonedDateTime start =
              start(
                  random,
                  form.matches(".*[xXz]")
                      ? ZONES.get(random.nextInt(ZONES.size()))
                      : ZoneOffset.UTC);
          List<String> labels =
              IntStream.range(0, counts.length)
                  .mapToObj(i -> spell(form, start.plus(i, unit)))
                  .toList();
          for (Saved file : Saved.ofCounts(labels, counts)) {
            CountSeries series = readBack(file, labels.get(0));
            assertThat(series.data().counts())
                .as("%s with %s", file, labels.get(0))
                .isEqualTo(counts);
            assertThat(Reads.labels(series)).as("%s", file).isEqualTo(labels);
            assertThat(series.rateUnit() + "s")
                .as("%s with %s", file, labels.get(0))
                .isEqualToIgnoringCase(unit.name());
          }
        });
  }

  @Property(tries = 4 * ROUNDS, seed = "2", shrinking = ShrinkingMode.OFF)
  void countsInFormatsWithTimesOfTheirOwn(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    long[] counts = counts(random);
    int seconds = List.of(10, 300, 3600, 86_400).get(random.nextInt(4));
    for (Saved file :
        Saved.ofCounts(start(random, ZoneOffset.UTC).toLocalDateTime(), seconds, counts)) {
      CountSeries series = readBack(file, seconds + " s");
      assertThat(series.data().counts()).as("%s", file).isEqualTo(counts);
      assertThat(series.data().missingRows()).isZero();
      if (series.timeline().clock().countsSeconds()) {
        assertThat(series.timeline().span())
            .as("%s", file)
            .isCloseTo((double) seconds * counts.length, within(1e-3));
      }
    }
  }

  @Property(
      tries = ROUNDS,
      seed = "3",
      shrinking = ShrinkingMode.OFF,
      edgeCases = EdgeCasesMode.NONE)
  void events(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    long[] seconds = random.longs(60, 0, 3 * 86_400).distinct().sorted().toArray();
    for (ZoneId zone : ZONES) {
      ZonedDateTime start = start(random, zone);
      for (String form : ZONED) {
        List<String> stamps =
            LongStream.of(seconds)
                .mapToObj(second -> spell(form, start.plusSeconds(second)))
                .toList();
        Saved.ofEvents(stamps, true)
            .forEach(
                file ->
                    assertSameEvents(
                        readBack(file, stamps.get(0)), seconds, file + " with " + stamps.get(0)));
      }
    }
    for (String unit : List.of("", "000", "000000", "000000000")) {
      List<String> stamps =
          LongStream.of(seconds).mapToObj(second -> (1_700_000_000 + second) + unit).toList();
      Saved.ofEvents(stamps, false)
          .forEach(
              file ->
                  assertSameEvents(
                      readBack(file, stamps.get(0)), seconds, file + " with " + stamps.get(0)));
    }
    byte[] fits =
        Written.fits(
            Written.table(
                "EVENTS",
                "TIME:D PI:J",
                "",
                seconds.length,
                i -> new double[] {1e9 + (double) seconds[i], i % 7}));
    assertSameEvents(Reads.bytes(fits), seconds, "FITS");
  }

  private static void assertSameEvents(CountSeries series, long[] seconds, String file) {
    assertThat(series.rowsAreEvents()).as(file).isTrue();
    Timeline times = series.timeline();
    assertThat(
            IntStream.range(0, times.rows())
                .mapToLong(row -> Math.round(times.moment(row) - times.moment(0)) + seconds[0])
                .toArray())
        .as(file)
        .isEqualTo(seconds);
  }
}
