package org.changebound.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.process.WarmUp;
import org.changebound.text.Json;

/**
 * Segments made-up series while a kept JVM has nothing to do. Until the JIT has seen some dozens, a
 * short series takes three times as long.
 */
final class SegmentWarmUp {
  private static final int ROUNDS = 60;
  private static final int ROWS = 100;
  private static final long PAUSE_NANOS = 5_000_000;

  private SegmentWarmUp() {}

  static void start(BooleanSupplier busy) {
    WarmUp.inBackground(
        () -> {
          var nowhere =
              new PythonPipe(InputStream.nullInputStream(), OutputStream.nullOutputStream());
          var random = new SplitMix64(1L);
          for (int round = 0; round < ROUNDS; round++) {
            do {
              LockSupport.parkNanos(PAUSE_NANOS);
            } while (busy.getAsBoolean());
            new PythonSegment(
                    new PythonCall(nowhere, Json.MAPPER.createObjectNode(), column(random, round)))
                .run();
          }
        });
  }

  /** With no change, one or two. */
  private static byte[] column(UniformRandomProvider random, int round) {
    List<Integer> counts =
        IntStream.range(0, ROWS)
            .map(row -> row * (1 + round % 3) / ROWS % 2)
            .mapToObj(high -> PoissonSampler.of(random, 4 + 5 * high).sample())
            .toList();
    return Json.compact(List.of(List.of("", "UNKNOWN", counts))).getBytes(UTF_8);
  }
}
