package org.changebound.segment.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.changebound.base.InputException;
import org.changebound.input.format.Written;
import org.junit.jupiter.api.Test;

/** A file that is cut or corrupted gets an answer or a clean stop, and never hangs. */
class DamagedFilesSlowTest {
  // Only against a hang: one file takes some milliseconds.
  private static final Duration LIMIT = Duration.ofSeconds(30);
  private static final int DAMAGES = Integer.getInteger("damages", 4);
  private static final byte[] TROUBLE = "\"\n\r\t,;|:.-+eE09 #<%[]{}\\\0".getBytes(UTF_8);

  private static List<Saved> files(SplittableRandom random) {
    long[] counts = RoundTripSlowTest.counts(random);
    LocalDateTime start = LocalDate.of(2024, 1, 1).plusDays(random.nextInt(999)).atStartOfDay();
    List<String> days =
        IntStream.range(0, counts.length)
            .mapToObj(day -> start.plusDays(day).toLocalDate().toString())
            .toList();
    List<String> stamps =
        random
            .longs(50, 1, 99_999)
            .sorted()
            .mapToObj(second -> start.plusSeconds(second) + "+01:00")
            .toList();
    byte[] events =
        Written.table(
            "EVENTS",
            "TIME:D PI:J",
            "TSTART=0 TSTOP=60",
            50,
            i -> new double[] {i + random.nextDouble(), i % 7});
    return Stream.of(
            Saved.ofCounts(days, counts),
            Saved.ofCounts(start, 3600, counts),
            Saved.ofEvents(stamps, true),
            List.of(
                Saved.sealed("FITS events", Written.fits(events, Written.goodTimes("", 0, 60)))))
        .flatMap(List::stream)
        .toList();
  }

  /** Whether it stopped. Any other exception fails the test. */
  private static boolean stops(Saved file, byte[] bytes) {
    return assertTimeoutPreemptively(
        LIMIT,
        () -> {
          try {
            assertThat(Reads.labels(file.read(bytes))).hasSizeGreaterThan(1);
            return false;
          } catch (InputException stop) {
            assertThat(stop.getMessage())
                .as("%s", file)
                .doesNotContain("Exception", "java.", "Feature");
            return true;
          }
        });
  }

  @Property(tries = 2, seed = "1", shrinking = ShrinkingMode.OFF)
  void aCutFileStopsIfItsFormatShowsTheCut(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    for (Saved file : files(random)) {
      int size = file.bytes().length;
      // A FITS file that is cut between its parts is a whole one.
      IntStream.concat(IntStream.of(size - 1), random.ints(DAMAGES - 1, 0, size))
          .filter(length -> length % 2880 != 0 || length == 0)
          .forEach(
              length ->
                  assertThat(stops(file, Arrays.copyOf(file.bytes(), length)) || !file.whole())
                      .as("%s, cut to %s of %s bytes", file, length, size)
                      .isTrue());
    }
  }

  @Property(tries = 2, seed = "2", shrinking = ShrinkingMode.OFF)
  void aCorruptedFileGetsAnAnswerOrACleanStop(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    List<Boolean> stopped = new ArrayList<>();
    for (Saved file : files(random)) {
      for (int damage = 0; damage < DAMAGES; damage++) {
        byte[] bytes = file.bytes().clone();
        random
            .ints(random.nextInt(1, 6), 0, bytes.length)
            .forEach(
                at ->
                    bytes[at] =
                        random.nextBoolean()
                            ? (byte) random.nextInt()
                            : TROUBLE[random.nextInt(TROUBLE.length)]);
        stopped.add(stops(file, bytes));
      }
    }
    assertThat(stopped).contains(true, false);
  }

  @Test
  void aGzipFileIsWholeOnlyWithAllOfItsMembers() {
    byte[] first = Written.gzip("4\n5\n".getBytes(UTF_8));
    byte[] second = Written.gzip("6\n7\n".getBytes(UTF_8));
    byte[] both =
        ByteBuffer.allocate(first.length + second.length + 9).put(first).put(second).array();
    assertThat(Reads.bytes(both).data().counts()).containsExactly(4, 5, 6, 7);
    for (int length = first.length + 1; length < first.length + second.length; length++) {
      byte[] cut = Arrays.copyOf(both, length);
      assertThatThrownBy(() -> Reads.bytes(cut)).hasMessageContaining("cut short");
    }
  }
}
