package org.changebound.study.trial.answer;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.estimator.user.EstimatorException;
import org.changebound.study.trial.scenario.GeneratedScenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One estimator's answers to the trials of one task, in their order: read from kept ones, or else
 * asked for. A failure is counted, tried again or made the end of this estimator's trials, and so
 * never reaches the other estimators of the task.
 */
public final class EstimatorCalls implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EstimatorCalls.class);

  private final EstimatorSpec spec;
  private final StudyEstimator estimator;
  private final TrialRange range;
  private final CallPolicy policy;
  private final Heartbeat heartbeat;
  private final Deque<AnswerChunk> kept;
  private final AnswerChunk.@Nullable Packer packer;
  private List<Answer> unpacked = List.of();
  private StudyEstimator.@Nullable Session session;
  private @Nullable TrialFault fault;
  private boolean discredited;
  private boolean logged;
  private double secondsWaited;

  /** The kept answers cover the whole range, or there are none. */
  public EstimatorCalls(
      EstimatorSpec spec,
      StudyEstimator estimator,
      TrialRange range,
      CallPolicy policy,
      List<AnswerChunk> kept,
      Heartbeat heartbeat) {
    this.spec = spec;
    this.estimator = estimator;
    this.range = range;
    this.policy = policy;
    this.heartbeat = heartbeat;
    this.kept = new ArrayDeque<>(kept);
    packer =
        policy.keepsAnswers() && !spec.builtIn() && kept.isEmpty()
            ? new AnswerChunk.Packer(range.first())
            : null;
  }

  /** Null from the trial on at which the estimator was stopped. */
  public @Nullable Answer answer(long number, Trial trial) {
    if (fault != null) {
      return null;
    }
    Answer answer = kept.isEmpty() ? ask(number, trial) : replay(number, trial);
    if (answer != null && packer != null) {
      packer.add(answer);
    }
    return answer;
  }

  /** For an estimator that cannot fail. It allocates nothing. */
  public Estimate plainEstimate(long number, Trial trial) {
    return sessionFrom(number).estimate(number, trial);
  }

  public @Nullable TrialFault fault() {
    return fault;
  }

  /** For its answers, with its starts and its failures. */
  public double secondsWaited() {
    return secondsWaited;
  }

  /** Whether its fault casts doubt on the answers that it gave earlier in the task. */
  public boolean isDiscredited() {
    return discredited;
  }

  /** The new answers that are to be kept. */
  public List<AnswerChunk> toKeep() {
    return packer == null || discredited ? List.of() : packer.chunks();
  }

  @Override
  public void close() {
    if (session != null) {
      session.close();
      session = null;
    }
  }

  private @Nullable Answer ask(long number, Trial trial) {
    Answer.Series series =
        packer != null && range.scenario().usersGenerator().isPresent()
            ? Answer.Series.of(trial)
            : null;
    String earlier = null;
    for (int attempt = 1; ; attempt++) {
      long start = System.nanoTime();
      try {
        if (session == null) {
          sessionFrom(number);
          secondsWaited += secondsSince(start);
          start = System.nanoTime();
        }
        StudyEstimator.Session open = sessionFrom(number);
        Estimate estimate = open.estimate(number, trial);
        double waited = secondsSince(start);
        secondsWaited += waited;
        return new Answer(estimate, earlier, (float) open.seconds(waited), series);
      } catch (EstimatorException failure) {
        secondsWaited += secondsSince(start);
        // Throws if the task was cancelled, which is no fault of the estimator's.
        heartbeat.beat();
        if (failure.kind() != EstimatorException.Kind.NO_ESTIMATE) {
          close();
        }
        if (failure.kind() == EstimatorException.Kind.NOT_TRIED) {
          return ask(number, trial);
        }
        log(failure);
        discredited = failure.kind() == EstimatorException.Kind.UNUSABLE;
        if (policy.countsFailures() && !discredited) {
          return new Answer(null, failure.reason(), Float.NaN, series);
        }
        if (failure.kind() != EstimatorException.Kind.CRASH || attempt >= policy.attempts()) {
          return stop(failure.trial(), String.valueOf(failure.getMessage()), attempt);
        }
        earlier = requireNonNullElse(earlier, failure.reason());
        pause(policy.backOffMillis() << (attempt - 1));
      }
    }
  }

  private static double secondsSince(long nanos) {
    return (double) (System.nanoTime() - nanos) / 1e9;
  }

  private @Nullable Answer replay(long number, Trial trial) {
    while (kept.element().end() <= number) {
      kept.remove();
      unpacked = List.of();
    }
    if (unpacked.isEmpty()) {
      unpacked = kept.element().answers().orElse(List.of());
    }
    if (unpacked.isEmpty()) {
      return stop(number, "the kept answers of " + spec.subject() + " are damaged. Redo it", 1);
    }
    Answer answer = unpacked.get((int) (number - kept.element().first()));
    Answer.Series series = answer.series();
    if (series != null && series.checksum() != Answer.Series.of(trial).checksum()) {
      return stop(number, GeneratedScenario.NOT_REPEATABLE.replaceFirst("\\.$", ""), 1);
    }
    if (answer.estimate() == null && !policy.countsFailures()) {
      return stop(
          number,
          "%s failed on trial %s in an earlier run: %s. Set on-failure = count, or redo it"
              .formatted(spec.subject(), number, answer.trouble()),
          1);
    }
    return answer;
  }

  private StudyEstimator.Session sessionFrom(long number) {
    if (session == null) {
      session = estimator.open(spec, range.from(number), heartbeat);
    }
    return session;
  }

  private @Nullable Answer stop(long trial, String cause, int attempts) {
    fault = new TrialFault(spec.title(), "trial " + trial, cause, attempts, trial);
    return null;
  }

  /** Only a task's first, as there may be thousands a second. */
  private void log(EstimatorException failure) {
    if (!logged) {
      LOG.warn("{}", failure.getMessage(), failure.getCause());
      logged = true;
    }
  }

  private void pause(long millis) {
    try {
      for (long left = millis; left > 0; left -= 100) {
        Thread.sleep(Math.min(left, 100));
        heartbeat.beat();
      }
    } catch (InterruptedException e) {
      throw new CancellationException();
    }
  }
}
