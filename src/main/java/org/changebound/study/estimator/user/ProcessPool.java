package org.changebound.study.estimator.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.changebound.base.ErrorMessages;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.user.EstimatorException.Kind;
import org.jspecify.annotations.Nullable;

/**
 * The processes of a user's program, which reads one line for each trial and prints one in answer.
 * Each worker takes one for an {@link Exchange}, and what those learn of the program is shared
 * here.
 */
final class ProcessPool {
  private static final Duration LAST_WORD = Duration.ofMillis(300);

  final Program program;
  private final Fingerprint fingerprint;
  final Queue<LineProcess> idle = new ConcurrentLinkedQueue<>();
  // Those whose last line said that they had failed. A script may well exit after that.
  final Set<LineProcess> mayEnd = ConcurrentHashMap.newKeySet();
  private final Set<LineProcess> started = ConcurrentHashMap.newKeySet();
  // What the first answers have shown: whether it flushes each line.
  volatile @Nullable Boolean flushes;
  // Whether it has been seen to print nothing more for a trial that it gives up.
  volatile boolean givesUpInOneLine;
  volatile boolean stopped;

  ProcessPool(Program program) {
    this.program = program;
    fingerprint = program.fingerprint();
    flushes = program.prologue().isPresent() ? true : null;
    givesUpInOneLine = program.prologue().isPresent();
  }

  Fingerprint fingerprint() {
    return fingerprint;
  }

  void stop() {
    stopped = true;
    long deadline = System.nanoTime() + LAST_WORD.toNanos();
    idle.forEach(LineProcess::endInput);
    try {
      for (LineProcess process : idle) {
        process.awaitExit(deadline);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    started.forEach(this::kill);
  }

  void kill(LineProcess process) {
    started.remove(process);
    mayEnd.remove(process);
    process.kill();
  }

  /** The subject and the trial are for a message. */
  LineProcess start(String subject, long trial) {
    var changed = program.fingerprint().differenceFrom(fingerprint);
    if (changed.isPresent()) {
      String detail = "Since the run began, " + changed.get();
      throw new EstimatorException(
          Kind.UNUSABLE, subject, trial, "could not be started again", detail, null);
    }
    try {
      var next = new LineProcess(program.name(), program.launch());
      started.add(next);
      program
          .prologue()
          .ifPresent(line -> next.send(out -> out.write((line + "\n").getBytes(UTF_8))));
      return next;
    } catch (IOException e) {
      throw new EstimatorException(
          Kind.UNUSABLE, subject, trial, "could not be started", ErrorMessages.describe(e), e);
    }
  }
}
