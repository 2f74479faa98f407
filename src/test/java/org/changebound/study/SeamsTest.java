package org.changebound.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.base.Heartbeat;
import org.changebound.study.engine.Engine;
import org.changebound.study.engine.TaskRunner;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrialLoop;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;

/** A scenario, an estimator and a measure that the engine has never heard of, one class each. */
class SeamsTest {
  private static final int LENGTH = 20;
  private static final int CHANGE = 12;

  /** No counts up to the change, and then Poisson ones. */
  record SilenceEnds(double rate) implements Scenario {
    @Override
    public String key() {
      return "silence " + rate;
    }

    @Override
    public int dimension() {
      return 3;
    }

    @Override
    public long steps() {
      return 10_000;
    }

    @Override
    public Trials open(TrialRange range, boolean solving, Heartbeat heartbeat) {
      int[] counts = new int[LENGTH];
      return new Trials() {
        @Override
        public void draw(long trial) {
          var random = new SplitMix64(new SplitMix64(range.seed() * 1_000_003 + trial).nextLong());
          var poisson = PoissonSampler.of(random, rate);
          Arrays.setAll(counts, t -> t < CHANGE ? 0 : poisson.sample());
        }

        @Override
        public int[] counts() {
          return counts;
        }

        @Override
        public double[] truth() {
          return new double[] {0, rate, CHANGE};
        }
      };
    }
  }

  /** Puts the change before the first count. */
  record FirstCount() implements StudyEstimator {
    @Override
    public String name() {
      return "first";
    }

    @Override
    public Session open(TrialRange range, Heartbeat heartbeat) {
      return (number, trial) -> {
        int first =
            IntStream.range(0, LENGTH)
                .filter(t -> trial.counts()[t] > 0)
                .findFirst()
                .orElse(LENGTH);
        return new double[] {Double.NaN, Double.NaN, first};
      };
    }
  }

  /** Finds no change at all. */
  record Nothing() implements StudyEstimator {
    @Override
    public String name() {
      return "nothing";
    }

    @Override
    public Session open(TrialRange range, Heartbeat heartbeat) {
      return (number, trial) -> new double[] {Double.NaN};
    }
  }

  record Alarms() implements Measure {
    @Override
    public String name() {
      return "alarms";
    }

    @Override
    public Sums empty(Scenario scenario) {
      return new Sums(new double[1], new double[0]);
    }

    @Override
    public void add(Trial trial, double[] estimate, Averaging averaging, Sums sums) {
      sums.values()[0] += estimate.length > 1 ? trial.weight() : 0;
    }
  }

  record Hits() implements Measure {
    @Override
    public String name() {
      return "hits";
    }

    @Override
    public Sums empty(Scenario scenario) {
      return new Sums(new double[1], new double[0]);
    }

    @Override
    public void add(Trial trial, double[] estimate, Averaging averaging, Sums sums) {
      sums.values()[0] += estimate[estimate.length - 1] == trial.truth()[2] ? trial.weight() : 0;
    }
  }

  @Test
  void eachMeasureHasItsSumsForEachEstimatorWhateverItsNumberOfChanges() {
    var range = new TrialRange(new SilenceEnds(1), 1, Sampling.PLAIN, 0, 20_000);
    try (var loop =
        new TrialLoop(
            range,
            List.of(new FirstCount(), new Nothing()),
            List.of(new Alarms(), new Hits()),
            Averaging.PLAIN,
            Heartbeat.NONE)) {
      double[] shares =
          loop.tally(0, 20_000).sums().stream()
              .mapToDouble(sums -> sums.values()[0] / 20_000)
              .toArray();
      assertThat(shares).containsExactly(new double[] {1, 0, 1 - Math.exp(-1), 0}, within(0.012));
    }
  }

  @Test
  void theActorsRunAScenarioWithoutAPriorToTheSameBitsOnAnyWorkers() {
    Tally one = runOn(1);
    // The error is geometric, but for a chance of exp(-16) that it is cut at the end.
    double miss = Math.exp(-2);
    assertThat(one.trials()).isEqualTo(40_000);
    assertThat(one.errorMatrix(0)[2][2])
        .isCloseTo(miss * (1 + miss) / (1 - miss) / (1 - miss), within(0.015));
    assertThat(Json.compact(runOn(3))).isEqualTo(Json.compact(one));
  }

  private static Tally runOn(int workers) {
    var point = new Point(new SilenceEnds(2), null);
    var study =
        new Study(
            "seams",
            List.of(),
            List.of(point),
            List.of("first"),
            List.of(),
            1,
            40_000,
            null,
            Sampling.PLAIN,
            Averaging.PLAIN,
            1,
            "");
    TaskRunner runner =
        (task, heartbeat) -> {
          var trials = (Task.Trials) task;
          return new TaskResult.Tallies(
              trials.first(),
              TrialLoop.run(
                  trials.plan(),
                  trials.first(),
                  trials.count(),
                  name -> new FirstCount(),
                  heartbeat));
        };
    try (var engine =
        new Engine(
            study, PointState.allFresh(study), EngineSettings.defaults(), workers, runner, null)) {
      assertThat(engine.await(Duration.ofSeconds(100))).isTrue();
      Snapshot end = engine.stop();
      assertThat(end.state()).isEqualTo(RunState.FINISHED);
      return end.points().get(0).trials().total();
    }
  }
}
