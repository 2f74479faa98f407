package org.changebound.study.estimator.user;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.changebound.base.ErrorMessages;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Json;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A user's command, which reads one line of JSON for each series and prints one for its estimate.
 * Each worker keeps one process, and sends it a whole task without waiting for the answers.
 */
final class CommandEstimator implements StudyEstimator {
  private static final Duration FIRST_WAIT = Duration.ofSeconds(2);
  // An answer this soon after the end of the input was held back until then.
  private static final Duration HELD_BACK = Duration.ofSeconds(1);
  private static final Duration LAST_WORD = Duration.ofMillis(300);

  private final String name;
  private final Program program;
  private final Map<String, String> fingerprint;
  private final AnswerParser parser;
  private final Queue<LineProcess> idle = new ConcurrentLinkedQueue<>();
  private final Set<LineProcess> started = ConcurrentHashMap.newKeySet();
  // What the first answers have shown: whether it flushes each line.
  private volatile @Nullable Boolean flushes;

  CommandEstimator(Program program) {
    this.program = program;
    name = program.name();
    fingerprint = program.digest();
    flushes = program.prologue().isPresent() ? true : null;
    parser = new AnswerParser(program);
  }

  @Override
  public Map<String, String> fingerprint() {
    return fingerprint;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Session open(TrialRange range, Heartbeat heartbeat) {
    return new Streaming(range, heartbeat);
  }

  @Override
  public void stop() {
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

  private LineProcess start(long trial) {
    var changed = new Fingerprint(program.digest()).differenceFrom(new Fingerprint(fingerprint));
    if (changed.isPresent()) {
      String detail = "Since the run began, " + changed.get();
      throw new EstimatorException(name, trial, "could not be started again", detail, null);
    }
    try {
      var process = new LineProcess(name, program.command());
      started.add(process);
      program.prologue().ifPresent(line -> process.send(out -> out.append(line).append('\n')));
      return process;
    } catch (IOException e) {
      throw new EstimatorException(
          name, trial, "could not be started", ErrorMessages.describe(e), e);
    }
  }

  private void kill(LineProcess process) {
    started.remove(process);
    process.kill();
  }

  private final class Streaming implements Session {
    private final TrialRange range;
    // Series are sent ahead of their answers, by another thread, which draws them again.
    private final Trials ahead;
    private final Heartbeat heartbeat;
    private @Nullable LineProcess process;
    private long answered;

    Streaming(TrialRange range, Heartbeat heartbeat) {
      this.range = range;
      ahead = range.open(false, Heartbeat.NONE);
      this.heartbeat = heartbeat;
    }

    @Override
    public double[] estimate(long trial, Trial unused) {
      heartbeat.asking(name, trial);
      try {
        LineProcess source = process == null ? begin() : process;
        Optional<String> line = source.take();
        line.ifPresent(answer -> program.checkAnswer(answer, range.model(), trial));
        double[] estimate = parser.parse(line.orElse(null), source, trial, range.model());
        // An extra line would shift every later answer to the wrong trial.
        if (answered + 1 == range.count() && source.answersWithin(Duration.ZERO)) {
          refuseExtra(source, trial);
        }
        answered++;
        return estimate;
      } catch (InterruptedException e) {
        throw new CancellationException();
      }
    }

    @Override
    public void close() {
      if (process != null && answered == range.count()) {
        idle.add(process);
      } else if (process != null) {
        kill(process);
      }
    }

    private LineProcess begin() throws InterruptedException {
      long first = range.first();
      if (Boolean.FALSE.equals(flushes)) {
        throw holdsBack();
      }
      if (flushes == null) {
        return sent(probe(), first + 1, range.count() - 1);
      }
      LineProcess next = Objects.requireNonNullElseGet(idle.poll(), () -> start(first));
      process = next;
      if (next.answersWithin(Duration.ZERO)) {
        refuseExtra(next, first);
      }
      return sent(next, first, range.count());
    }

    /**
     * Tells a slow command from one that does not flush. If no answer comes, its input is ended.
     * One that answers just then, twice over, was holding back; another gets longer the next time.
     */
    private LineProcess probe() throws InterruptedException {
      Duration wait = FIRST_WAIT;
      for (int heldBack = 0; heldBack < 2; ) {
        LineProcess next = start(range.first());
        process = next;
        long sent = System.nanoTime();
        if (sent(next, range.first(), 1).answersWithin(wait)) {
          flushes = true;
          return next;
        }
        next.endInput();
        heldBack += next.answersWithin(HELD_BACK) ? 1 : 0;
        var unused = parser.parse(next.take().orElse(null), next, range.first(), range.model());
        kill(next);
        wait = Duration.ofNanos((System.nanoTime() - sent) * 3 / 2).plus(HELD_BACK);
        heartbeat.beat();
        heartbeat.asking(name, range.first());
      }
      flushes = false;
      throw holdsBack();
    }

    private EstimatorException holdsBack() {
      return new EstimatorException(
          name,
          range.first(),
          "does not flush: it held its answer back until its input ended",
          "Read one line at a time, and flush after each answer, as with print(..., flush=True) in Python or flush(stdout()) in R",
          null);
    }

    private void refuseExtra(LineProcess source, long trial) throws InterruptedException {
      String extra = source.take().orElse(null);
      if (extra == null) {
        throw parser.ended(source, trial);
      }
      String fix =
          "One is '%s'. Print one line for each, and all else to stderr"
              .formatted(Text.clipped(extra));
      throw new EstimatorException(name, trial, "printed more lines than it was sent", fix, null);
    }

    private LineProcess sent(LineProcess target, long first, long count) {
      Model model = range.model();
      String prior =
          "], \"length\": %s, \"tau\": %s, \"alpha\": %s, \"beta\": %s}\n"
              .formatted(
                  model.length(),
                  model.tau(),
                  Json.compact(model.alpha()),
                  Json.compact(model.beta()));
      target.send(
          out -> {
            var line = new StringBuilder();
            for (long trial = first; trial < first + count; trial++) {
              ahead.draw(trial);
              line.setLength(0);
              line.append("{\"counts\": [");
              for (int each : ahead.counts()) {
                line.append(each).append(',');
              }
              line.setLength(line.length() - 1);
              out.append(line.append(prior));
            }
          });
      return target;
    }
  }
}
