package org.changebound.study.estimator.user;

import java.util.List;
import java.util.function.LongFunction;
import org.changebound.base.Heartbeat;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.estimator.user.EstimatorException.Kind;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;

/**
 * A user's program as an estimator: a line of JSON goes in for each series, and one comes out for
 * its estimate. A batched Python function gets many series at once, as bytes.
 */
final class CommandEstimator implements StudyEstimator {
  private final String name;
  private final ProcessPool pool;
  private final AnswerParser parser = new AnswerParser();

  CommandEstimator(Program program) {
    name = program.name();
    pool = new ProcessPool(program);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Told told() {
    return Told.ON_REQUEST;
  }

  /** Only the program knows its options. */
  @Override
  public void check(ConfigEntry options, Scenario scenario) {}

  @Override
  public Fingerprint fingerprint() {
    return pool.fingerprint();
  }

  @Override
  public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
    return new Streaming(spec, range, heartbeat);
  }

  @Override
  public void stop() {
    pool.stop();
  }

  private final class Streaming implements Session {
    private final String subject;
    private final TrialRange range;
    private final Heartbeat heartbeat;
    private final boolean batched = pool.program.takesBatches();
    private final SeriesWriter writer;
    private final AnswerParser.Answers reader;
    // 0 if each trial has a length of its own.
    private final int fixedLength;
    private Exchange exchange;
    // The trials before this one are sent in batches of one.
    private long aloneUntil;

    Streaming(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
      this.range = range;
      this.heartbeat = heartbeat;
      subject = spec.subject();
      writer = new SeriesWriter(spec, range);
      reader = parser.new Answers(spec, range.scenario(), batched);
      fixedLength = range.scenario().shape().map(Scenario.Shape::length).orElse(0);
      exchange = new Exchange(pool, subject, range, heartbeat);
    }

    @Override
    public Estimate estimate(long number, Trial trial) {
      int length = fixedLength > 0 ? fixedLength : trial.counts().length;
      reader.expect(number, length);
      try {
        return exchange.answer(number, () -> requests(number, trial), reader);
      } catch (EstimatorException failure) {
        boolean lostTheBatch = failure.kind() == Kind.CRASH || failure.kind() == Kind.OUT_OF_STEP;
        if (!batched || !lostTheBatch || number < aloneUntil) {
          throw failure;
        }
        // Any series of the batch may have ended the process, so they are sent again one by one.
        exchange.close();
        exchange = new Exchange(pool, subject, range.from(number), heartbeat);
        aloneUntil = number + SeriesWriter.mostRows(length);
        return estimate(number, trial);
      }
    }

    /** The program works while other estimators do, so the wait says little. */
    @Override
    public double seconds(double waited) {
      return exchange.seconds();
    }

    @Override
    public void close() {
      exchange.close();
    }

    /**
     * Series are sent ahead of their answers, by another thread, which draws them again if it can.
     */
    private Exchange.Requests requests(long first, Trial current) {
      List<Trial> drawn = current.drawnAhead();
      if (!drawn.isEmpty()) {
        int longest = drawn.stream().mapToInt(each -> each.counts().length).max().orElseThrow();
        return requests(first + drawn.size(), longest, number -> drawn.get((int) (number - first)));
      }
      Trials again = range.open(false, Heartbeat.NONE);
      return requests(
          range.end(),
          range.scenario().longest(),
          number -> {
            again.draw(number);
            return again;
          });
    }

    private Exchange.Requests requests(long end, int longest, LongFunction<Trial> trials) {
      long alone = aloneUntil;
      return batched
          ? new Exchange.Requests(
              end,
              Math.max(longest, SeriesWriter.BATCH_SAMPLES),
              (from, to, out) -> writer.batches(from, to, alone, trials, out))
          : new Exchange.Requests(
              end, longest, Exchange.lines(number -> writer.line(number, trials.apply(number))));
    }
  }
}
