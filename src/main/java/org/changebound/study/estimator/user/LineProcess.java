package org.changebound.study.estimator.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.changebound.base.Daemons;
import org.changebound.text.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A process that is sent lines and prints lines. Threads of its own do the waiting on its pipes, so
 * whoever uses it can always be interrupted.
 */
final class LineProcess {
  private static final ThreadFactory THREADS = Daemons.named("estimator-pipe");
  private static final Logger LOG = LoggerFactory.getLogger(LineProcess.class);
  private static final int USUAL_LONGEST_LINE = 1 << 14;
  // The lines that wait to be taken hold about so many characters, or there is just one.
  private static final int QUEUED_CHARACTERS = 1 << 20;
  private static final int CHARGE_PER_LINE = 256;
  private static final long GATHERING_NANOS = 500_000;
  private static final long QUIET_MILLIS = 500;

  /** Writes some requests. */
  interface Input {
    void writeTo(OutputStream out) throws IOException;
  }

  /** An empty text stands for the end of the output. */
  private record Line(Optional<String> text, long arrivalNanos) {
    int charge() {
      return Math.min(QUEUED_CHARACTERS, CHARGE_PER_LINE + text.map(String::length).orElse(0));
    }
  }

  private final GuardedProcess guarded;
  private final OutputStream input;
  private final ExecutorService writer = Executors.newSingleThreadExecutor(THREADS);
  private final BlockingQueue<Line> lines = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(QUEUED_CHARACTERS);
  private final Thread reader;
  private final Thread errorReader;
  private final Thread watcher = THREADS.newThread(this::endOutputAfterExit);
  private final AtomicLong linesRead = new AtomicLong();
  private volatile String lastError = "";
  private final AtomicInteger longestLine = new AtomicInteger(USUAL_LONGEST_LINE);
  private long lastArrivalNanos;

  LineProcess(String name, Launch launch) throws IOException {
    guarded = new GuardedProcess(launch);
    input = new BufferedOutputStream(guarded.process.getOutputStream(), 1 << 15);
    reader =
        THREADS.newThread(
            () -> {
              try {
                eachLine(
                    guarded.process.getInputStream(),
                    longestLine::get,
                    line -> {
                      enqueue(Optional.of(line));
                      linesRead.incrementAndGet();
                    });
                enqueue(Optional.empty());
              } catch (InterruptedException killed) {
                Thread.currentThread().interrupt();
              }
            });
    errorReader =
        THREADS.newThread(
            () -> {
              try {
                eachLine(
                    guarded.process.getErrorStream(),
                    () -> USUAL_LONGEST_LINE,
                    line -> {
                      LOG.info("{} says: {}", name, Text.printable(line));
                      // R ends each error with a line that says nothing more.
                      lastError =
                          line.isBlank() || line.equals("Execution halted") ? lastError : line;
                    });
              } catch (InterruptedException killed) {
                Thread.currentThread().interrupt();
              }
            });
    reader.start();
    errorReader.start();
    watcher.start();
  }

  /** A child can hold the pipe open for ever. All that the process itself wrote is in it by now. */
  private void endOutputAfterExit() {
    try {
      guarded.process.waitFor();
      for (boolean quiet = false; !quiet; ) {
        long seen = linesRead.get();
        boolean hadRoom = !room.hasQueuedThreads();
        reader.join(QUIET_MILLIS);
        if (!reader.isAlive()) {
          return;
        }
        quiet = hadRoom && !room.hasQueuedThreads() && linesRead.get() == seen;
      }
      enqueue(Optional.empty());
    } catch (InterruptedException killed) {
      Thread.currentThread().interrupt();
    }
  }

  private void enqueue(Optional<String> text) throws InterruptedException {
    var line = new Line(text, System.nanoTime());
    room.acquire(line.charge());
    lines.add(line);
  }

  /** From now on, lines may be longer than usual by up to so many characters. */
  void allowLonger(int characters) {
    longestLine.accumulateAndGet(USUAL_LONGEST_LINE + characters, Math::max);
  }

  /** Returns at once. */
  void send(Input lines) {
    writer.execute(
        () -> {
          try {
            lines.writeTo(input);
            input.flush();
          } catch (IOException ended) {
            LOG.debug("the process reads no more; the end of its output will say so", ended);
          }
        });
  }

  void endInput() {
    if (!writer.isShutdown()) {
      send(OutputStream::close);
    }
  }

  /** Whether a line, or the end of its output, is there within the given time. */
  boolean answersWithin(Duration limit) throws InterruptedException {
    long giveUp = System.nanoTime() + limit.toNanos();
    while (lines.isEmpty() && System.nanoTime() - giveUp < 0) {
      Thread.sleep(2);
    }
    return !lines.isEmpty();
  }

  /** The next line, or empty at the end of its output. */
  Optional<String> take() throws InterruptedException {
    Line line = lines.take();
    room.release(line.charge());
    lastArrivalNanos = line.arrivalNanos;
    return line.text;
  }

  /** When the line that was last taken came in, by {@link System#nanoTime}. */
  long lastArrivalNanos() {
    return lastArrivalNanos;
  }

  /** Once its output has ended; empty if it runs on. */
  OptionalInt exitCode() throws InterruptedException {
    boolean exited = guarded.process.waitFor(1, TimeUnit.SECONDS);
    errorReader.join(200);
    return exited ? OptionalInt.of(guarded.process.exitValue()) : OptionalInt.empty();
  }

  /** The last line on its stderr; empty if there was none. */
  String lastError() {
    return lastError;
  }

  /** Gives it a moment to end by itself, as it may have files of its own to close. */
  void awaitExit(long deadlineNanos) throws InterruptedException {
    guarded.process.waitFor(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  void kill() {
    guarded.kill();
    writer.shutdownNow();
    reader.interrupt();
    watcher.interrupt();
  }

  private interface LineSink {
    void accept(String line) throws InterruptedException;
  }

  /** An endless line is cut into pieces, so that it cannot fill the memory. */
  private static void eachLine(InputStream stream, IntSupplier longest, LineSink sink)
      throws InterruptedException {
    byte[] chunk = new byte[1 << 13];
    var line = new ByteArrayOutputStream();
    try (stream) {
      for (int read = 0; read >= 0; read = stream.read(chunk)) {
        for (int start = 0, at = 0; at <= read; at++) {
          if (at == read || chunk[at] == '\n') {
            line.write(chunk, start, at - start);
            start = at + 1;
            if (at < read || line.size() > longest.getAsInt()) {
              sink.accept(line.toString(UTF_8));
              line.reset();
            }
          }
        }
        // Pauses to read many lines at once: waking for each would cost more than a quick estimate.
        LockSupport.parkNanos(read > 0 && read < chunk.length ? GATHERING_NANOS : 0);
      }
    } catch (IOException closed) {
      LOG.debug("a pipe closed", closed);
    }
    if (line.size() > 0) {
      sink.accept(line.toString(UTF_8));
    }
  }
}
