package org.changebound.study.estimator.user;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.changebound.base.Heartbeat;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.TrialSeeds;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Json;

/**
 * A user's program as an estimator: a line of JSON goes in for each series, and one comes out for
 * its estimate.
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
    return new Streaming(spec, range, new Exchange(pool, spec.subject(), range, heartbeat));
  }

  @Override
  public void stop() {
    pool.stop();
  }

  private final class Streaming implements Session {
    private final EstimatorSpec spec;
    private final TrialRange range;
    private final Exchange exchange;
    private final TrialSeeds seeds;
    private final String prior;
    private final String options;

    Streaming(EstimatorSpec spec, TrialRange range, Exchange exchange) {
      this.spec = spec;
      this.range = range;
      this.exchange = exchange;
      seeds = range.estimatorSeeds();
      options = Json.compact(spec.options());
      prior =
          range
              .scenario()
              .prior()
              .map(
                  model ->
                      ", \"tau\": %s, \"alpha\": %s, \"beta\": %s"
                          .formatted(
                              model.tau(), Json.compact(model.alpha()), Json.compact(model.beta())))
              .orElse("");
    }

    @Override
    public Estimate estimate(long number, Trial trial) {
      int length =
          range
              .scenario()
              .shape()
              .map(Scenario.Shape::length)
              .orElseGet(() -> trial.counts().length);
      return exchange.answer(
          number,
          () -> requests(number, trial),
          line -> parser.parse(line, spec, range.scenario(), length, number));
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
        return new Exchange.Requests(
            first + drawn.size(),
            longest,
            (number, out) -> write(number, drawn.get((int) (number - first)), out));
      }
      Trials again = range.open(false, Heartbeat.NONE);
      return new Exchange.Requests(
          range.end(),
          range.scenario().longest(),
          (number, out) -> {
            again.draw(number);
            write(number, again, out);
          });
    }

    private void write(long number, Trial trial, Writer out) throws IOException {
      int[] counts = trial.counts();
      var line = new StringBuilder(3 * counts.length + 200).append("{\"counts\": [");
      for (int count : counts) {
        line.append(count).append(',');
      }
      line.setLength(line.length() - 1);
      line.append("], \"length\": ").append(counts.length).append(prior);
      if (spec.toldCount()) {
        line.append(", \"changes\": ").append(trial.changes());
      }
      out.append(
          line.append(", \"options\": ")
              .append(options)
              .append(", \"seed\": ")
              .append(seeds.of(number))
              .append("}\n"));
    }
  }
}
