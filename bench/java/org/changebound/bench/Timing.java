package org.changebound.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Stream;

/** Timing and printing. */
public final class Timing {
  private Timing() {}

  @FormatMethod
  public static void say(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  static double seconds(Callable<?> work) throws Exception {
    long start = System.nanoTime();
    work.call();
    return (double) (System.nanoTime() - start) / 1e9;
  }

  /** The results in order. Unlike a parallel stream, it keeps the cores busy on uneven work. */
  static <T, R> Stream<R> onEveryCore(List<T> inputs, Function<T, R> work) {
    ExecutorService cores = Executors.newWorkStealingPool();
    List<CompletableFuture<R>> results =
        inputs.stream()
            .map(input -> CompletableFuture.supplyAsync(() -> work.apply(input), cores))
            .toList();
    cores.shutdown();
    return results.stream().map(CompletableFuture::join);
  }

  static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  /** The median, with the range. */
  static String spread(double[] values) {
    var range = Arrays.stream(values).summaryStatistics();
    return String.format(
        Locale.ROOT, "%.2f (%.2f to %.2f)", median(values), range.getMin(), range.getMax());
  }

  /** A directory that Maven's clean removes. */
  public static Path scratch() throws IOException {
    return Files.createTempDirectory(Files.createDirectories(Path.of("target/bench")), "");
  }

  static boolean succeeds(String... command) throws InterruptedException {
    try {
      var builder = new ProcessBuilder(command).redirectErrorStream(true);
      return builder.redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor() == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }

  /** Runs copies of a peer at once, and sums the last number that each prints. */
  static double peer(int copies, String command) throws Exception {
    List<Process> processes = new ArrayList<>();
    for (int i = 0; i < copies; i++) {
      processes.add(
          new ProcessBuilder(command.split(" "))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start());
    }
    double sum = 0;
    for (Process process : processes) {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      if (process.waitFor() != 0) {
        throw new IllegalStateException(command + " failed; the Python peers need NumPy and SciPy");
      }
      sum += Double.parseDouble(output.substring(output.lastIndexOf(' ') + 1));
    }
    return sum;
  }
}
