package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.changebound.study.store.RunDirectory;

/** Starts the packaged jar as real processes, and ends those that it started. */
public final class Jar implements AutoCloseable {
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  static final Path FILE = Path.of("target/changebound.jar").toAbsolutePath();
  // Many short-lived JVMs share a few cores. C2, deep inlining and verifying the libraries would
  // cost each more than its work.
  static final List<String> LIGHT =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:C1MaxInlineSize=15",
          "-XX:+UseSerialGC",
          "-Xmn32m",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  record Running(Process process, Path out, Path err) {
    Outcome finish() throws IOException, InterruptedException {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as(Files.readString(err))
          .isTrue();
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    void kill() throws InterruptedException {
      process.destroyForcibly().waitFor();
    }

    void signal(String name) throws IOException, InterruptedException {
      assertThat(
              new ProcessBuilder("bash", "-c", "kill -" + name + " " + process.pid())
                  .start()
                  .waitFor())
          .isZero();
    }

    /** Waits until stderr has matched a pattern so many times, and returns the last match. */
    String says(String pattern, int times) throws Exception {
      Callable<List<String>> matches =
          () ->
              Pattern.compile(pattern)
                  .matcher(Files.readString(err))
                  .results()
                  .map(match -> match.group())
                  .toList();
      await(pattern, () -> matches.call().size() >= times || !process.isAlive());
      assertThat(matches.call()).as(Files.readString(err)).hasSizeGreaterThanOrEqualTo(times);
      return matches.call().get(times - 1);
    }
  }

  Jar(Path folder) {
    this.folder = folder;
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long giveUp = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      assertThat(System.nanoTime() - giveUp).as("waiting for " + what).isNegative();
      Thread.sleep(100);
    }
  }

  public static long storedTrials(Path directory) {
    return Files.exists(directory.resolve("run.db"))
        ? RunDirectory.read(directory).snapshot(false).trialsDone()
        : 0;
  }

  static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  Running start(Object... arguments) throws IOException {
    return startWith(LIGHT, FILE, arguments);
  }

  /** With one JVM option more than usual. */
  Running startAdding(String javaOption, Object... arguments) throws IOException {
    return startWith(
        Stream.concat(LIGHT.stream(), Stream.of(javaOption)).toList(), FILE, arguments);
  }

  Running startWith(List<String> javaOptions, Path jar, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(JAVA.toString()));
    command.add("-D" + HeldEstimator.PROPERTY + "=" + hold());
    command.addAll(List.of("-Xlog:disable", "-XX:SharedArchiveFile=" + sharedClasses()));
    command.addAll(javaOptions);
    command.addAll(Outcome.words("-jar", jar));
    command.addAll(Outcome.words(arguments));
    return launch(new ProcessBuilder(command));
  }

  /** The classes that a run loads, recorded once, as loading them is most of a short run's time. */
  Path sharedClasses() throws IOException {
    Path archive =
        Path.of("target/it-" + Files.getLastModifiedTime(FILE).toMillis() + ".jsa")
            .toAbsolutePath();
    try (var lock =
        FileChannel.open(
            Path.of("target/it.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      var unused = lock.lock();
      if (!Files.exists(archive)) {
        new ProcessBuilder(
                Outcome.words(
                    JAVA,
                    LIGHT.get(0),
                    new Outcome.Word("-XX:ArchiveClassesAtExit=" + archive),
                    "-jar",
                    FILE,
                    "run --set sweep.snr-db=0 --set trials=10 --set bounds=[covering] --port 0 --out",
                    folder.resolve("recorded")))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .onExit()
            .join();
      }
    }
    return archive;
  }

  /** Runs a bash script to its end, with this JDK as JAVA_HOME. */
  Outcome shell(Path directory, String script) throws IOException, InterruptedException {
    var builder =
        new ProcessBuilder("bash", "-eo", "pipefail", "-c", script).directory(directory.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("JAVA_OPTS", String.join(" ", LIGHT));
    return launch(builder).finish();
  }

  Running launch(ProcessBuilder builder) throws IOException {
    Path out = folder.resolve(started.size() + ".out");
    Path err = folder.resolve(started.size() + ".err");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    started.add(process);
    return new Running(process, out, err);
  }

  /** While this file exists, {@link HeldEstimator} crawls. */
  Path hold() {
    return folder.resolve("hold");
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  /** Waits until every process whose id is a line of the file has ended. */
  public static void awaitEnd(Path ids) throws Exception {
    List<String> lines = Files.readAllLines(ids);
    assertThat(lines).isNotEmpty();
    for (String id : lines) {
      // One that nobody has reaped yet is still listed, but has no command.
      await(
          "the end of process " + id,
          () ->
              ProcessHandle.of(Long.parseLong(id))
                  .flatMap(process -> process.info().command())
                  .isEmpty());
    }
  }
}
