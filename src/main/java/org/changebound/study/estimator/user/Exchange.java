package org.changebound.study.estimator.user;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.BadAnswerException;
import org.changebound.study.estimator.user.EstimatorException.Kind;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * One worker's use of a process, for one range of trials in their order. It sends many lines
 * without waiting for their answers.
 */
final class Exchange implements AutoCloseable {
  private static final Duration FIRST_WAIT = Duration.ofSeconds(2);
  // An answer this soon after the end of the input was held back until then.
  private static final Duration HELD_BACK = Duration.ofSeconds(1);
  private static final Duration LONGEST_GOODBYE = Duration.ofSeconds(10);
  // The shell's exit codes for a command that cannot be run, or is not found.
  private static final Set<Integer> CANNOT_RUN = Set.of(126, 127);
  // Those of SIGHUP, SIGINT and SIGTERM. A batch system sends them to every process of a job, so
  // the run is about to end too, and must not count a failure first.
  private static final Set<Integer> ASKED_TO_END = Set.of(129, 130, 143);
  private static final Duration WAIT_FOR_OWN_END = Duration.ofSeconds(1);
  // Room for a change or a count, and for a rate with all its digits.
  static final int CHARACTERS_PER_SAMPLE = 48;

  /**
   * The requests that can be sent now: from a trial up to, but not including, the end.
   *
   * @param samples the most that one line can answer for, which limits its size
   */
  record Requests(long end, int samples, RequestWriter writer) {}

  /** Is called on another thread. */
  interface RequestWriter {
    void write(long from, long to, OutputStream out) throws IOException;
  }

  /** Makes sense of the process's lines. */
  interface Reader<T> {
    /** Is called once for each line, and gives the number of trials that it answers. */
    default int rows(String line) {
      return 1;
    }

    T read(String line, int row);
  }

  private final ProcessPool pool;
  private final String subject;
  private final TrialRange range;
  private final Heartbeat heartbeat;
  private @Nullable LineProcess process;
  private long sent;
  private long answered;
  // Since when the process could work on the next answer; empty while it may still be starting.
  private OptionalLong freeSince = OptionalLong.of(0);
  private double seconds = Double.NaN;
  private double mostSeconds;
  private boolean gaveUp;
  // The line in hand, the trials that it answers, and how many of those have been read.
  private String line = "";
  private int rows;
  private int rowsRead;

  Exchange(ProcessPool pool, String subject, TrialRange range, Heartbeat heartbeat) {
    this.pool = pool;
    this.subject = subject;
    this.range = range;
    this.heartbeat = heartbeat;
    sent = range.first();
    answered = range.first();
  }

  /** Writes one line for each trial. */
  static RequestWriter lines(LongFunction<String> line) {
    return (from, to, out) -> {
      for (long trial = from; trial < to; trial++) {
        out.write(line.apply(trial).getBytes(UTF_8));
      }
    };
  }

  /**
   * Reads the answer for the next trial. If its line has not been sent yet, the supplier is asked
   * for more.
   */
  <T> T answer(long trial, Supplier<Requests> more, Reader<T> reader) {
    heartbeat.asking(subject, trial);
    try {
      if (sent <= trial) {
        send(more.get(), reader);
      }
      LineProcess source = requireNonNull(process);
      T answer;
      try {
        answer = read(source, trial, reader);
      } catch (EstimatorException failure) {
        if (failure.kind() == Kind.NO_ESTIMATE) {
          noteAnswer(source, trial);
        }
        throw failure;
      }
      noteAnswer(source, trial);
      return answer;
    } catch (InterruptedException e) {
      throw new CancellationException();
    }
  }

  /** The time from the line before to the last one, for each trial, without a process's start. */
  double seconds() {
    return seconds;
  }

  @Override
  public void close() {
    if (process != null && answered == range.end()) {
      pool.idle.add(process);
    } else if (process != null) {
      pool.kill(process);
    }
  }

  private void noteAnswer(LineProcess source, long trial) throws InterruptedException {
    if (rowsRead == 1) {
      long arrival = source.lastArrivalNanos();
      seconds = freeSince.isPresent() ? (arrival - freeSince.getAsLong()) / 1e9 / rows : Double.NaN;
      freeSince = OptionalLong.of(arrival);
      mostSeconds = seconds > mostSeconds ? seconds : mostSeconds;
    }
    // An extra line would shift every later answer to the wrong trial.
    if (trial + 1 == sent && gaveUp && !pool.givesUpInOneLine) {
      hearOut(source);
    } else if (trial + 1 == sent && source.answersWithin(Duration.ZERO)) {
      refuseExtra(source);
    }
    answered++;
  }

  private <T> T read(LineProcess source, long trial, Reader<T> reader) throws InterruptedException {
    if (rowsRead == rows) {
      String next = source.take().orElse(null);
      if (next == null) {
        throw ended(source, trial);
      }
      pool.mayEnd.remove(source);
      line = next;
      rows = reader.rows(next);
      rowsRead = 0;
    }
    int row = rowsRead++;
    pool.program.checkAnswer(line, range.scenario(), subject, trial);
    try {
      return reader.read(line, row);
    } catch (AnswerLine.GaveUp refusal) {
      gaveUp = true;
      pool.mayEnd.add(source);
      String why = String.valueOf(refusal.getMessage());
      throw new EstimatorException(
          Kind.NO_ESTIMATE,
          subject,
          trial,
          "gave up",
          "Its reason: " + why,
          "gave up: " + why,
          null);
    } catch (BadAnswerException bad) {
      Kind kind = bad instanceof AnswerLine.Unreadable ? Kind.OUT_OF_STEP : Kind.NO_ESTIMATE;
      throw EstimatorException.of(kind, subject, trial, bad);
    }
  }

  private void send(Requests requests, Reader<?> reader) throws InterruptedException {
    freeSince = OptionalLong.of(System.nanoTime());
    if (process == null && pool.flushes == null) {
      probe(requests, reader);
      sent++;
    } else if (process == null) {
      if (Boolean.FALSE.equals(pool.flushes)) {
        throw holdsBack();
      }
      process = Objects.requireNonNullElseGet(nextIdle(), this::start);
    }
    write(requests, sent, requests.end);
    sent = requests.end;
  }

  /** One that has ended while it waited has failed no trial, and is passed over. */
  private @Nullable LineProcess nextIdle() throws InterruptedException {
    for (LineProcess next = pool.idle.poll(); next != null; next = pool.idle.poll()) {
      if (!next.answersWithin(Duration.ZERO)) {
        return next;
      }
      refuseExtra(next);
    }
    return null;
  }

  private void write(Requests requests, long from, long to) {
    LineProcess target = requireNonNull(process);
    target.allowLonger(CHARACTERS_PER_SAMPLE * requests.samples);
    target.send(out -> requests.writer.write(from, to, out));
  }

  private LineProcess start() {
    freeSince = OptionalLong.empty();
    return pool.start(subject, sent);
  }

  /**
   * Tells a slow command from one that does not flush. If no answer comes, its input is ended. One
   * that answers just then, twice over, was holding back; another gets longer the next time.
   */
  private void probe(Requests requests, Reader<?> reader) throws InterruptedException {
    Duration wait = FIRST_WAIT;
    for (int heldBack = 0; heldBack < 2; ) {
      LineProcess next = start();
      process = next;
      long asked = System.nanoTime();
      write(requests, sent, sent + 1);
      if (next.answersWithin(wait)) {
        pool.flushes = true;
        return;
      }
      next.endInput();
      heldBack += next.answersWithin(HELD_BACK) ? 1 : 0;
      requireAnswer(next, reader);
      pool.kill(next);
      wait = Duration.ofNanos((System.nanoTime() - asked) * 3 / 2).plus(HELD_BACK);
      heartbeat.beat();
      heartbeat.asking(subject, sent);
    }
    pool.flushes = false;
    throw holdsBack();
  }

  /** An answer without an estimate shows as well as any whether the program flushes. */
  private void requireAnswer(LineProcess source, Reader<?> reader) throws InterruptedException {
    try {
      var unused = read(source, sent, reader);
    } catch (EstimatorException failure) {
      if (failure.kind() != Kind.NO_ESTIMATE) {
        throw failure;
      }
    }
  }

  private EstimatorException holdsBack() {
    return new EstimatorException(
        Kind.UNUSABLE,
        subject,
        range.first(),
        "does not flush: it held its answer back until its input ended",
        "Read one line at a time, and flush after each answer, as with print(..., flush=True) in Python or flush(stdout()) in R",
        null);
  }

  /**
   * A script that says it has failed may go on to answer all the same, and later than the usual
   * check would see. So once in a run, such a process is read to its end.
   */
  private void hearOut(LineProcess source) throws InterruptedException {
    source.endInput();
    if (source.answersWithin(LONGEST_GOODBYE.plusMillis((long) (3000 * mostSeconds)))) {
      refuseExtra(source);
    } else {
      pool.kill(source);
      process = null;
    }
    pool.givesUpInOneLine = true;
  }

  /** Ends a process that has more to say after its last answer, and throws if that is a line. */
  private void refuseExtra(LineProcess source) throws InterruptedException {
    String extra = source.take().orElse(null);
    pool.kill(source);
    process = null;
    if (extra != null) {
      String fix =
          "One is '%s'. Print one line for each, and all else to stderr"
              .formatted(Text.clipped(extra));
      throw new EstimatorException(
          Kind.UNUSABLE, subject, answered, "printed more lines than it was sent", fix, null);
    }
  }

  private EstimatorException ended(LineProcess source, long trial) throws InterruptedException {
    OptionalInt code = source.exitCode();
    if (ASKED_TO_END.contains(code.orElse(0))) {
      Thread.sleep(WAIT_FOR_OWN_END.toMillis());
    }
    if (pool.stopped) {
      throw new CancellationException();
    }
    Kind kind =
        pool.mayEnd.contains(source)
            ? Kind.NOT_TRIED
            : CANNOT_RUN.contains(code.orElse(0))
                ? Kind.UNUSABLE
                : code.orElse(0) == 0 ? Kind.OUT_OF_STEP : Kind.CRASH;
    String ending = code.isPresent() ? "exited with code " + code.getAsInt() : "closed its output";
    String said = source.lastError().strip();
    String last = "Its last words on stderr: " + said.substring(0, Math.min(said.length(), 300));
    return new EstimatorException(
        kind,
        subject,
        trial,
        ending,
        said.isEmpty() ? pool.program.fixForExit() : last,
        said.isEmpty() ? ending : ending + ": " + said,
        null);
  }
}
