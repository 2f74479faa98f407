package org.changebound.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.base.Heartbeat;
import org.changebound.study.engine.Engine;
import org.changebound.study.engine.TaskRunner;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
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
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Comparison;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.SeriesMeasure;
import org.changebound.study.trial.measure.Unit;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.junit.jupiter.api.Test;

/** A scenario, an estimator and a measure that the engine has never heard of, one class each. */
class SeamsTest {
  private static final int LENGTH = 20;
  private static final int CHANGE = 12;
  private static final EstimatorSpec FIRST = EstimatorSpec.plain("first", false, false);

  /** No counts up to the change, and then Poisson ones. */
  record SilenceEnds(double rate) implements Scenario {
    @Override
    public String key() {
      return "silence " + rate;
    }

    @Override
    public Optional<Shape> shape() {
      return Optional.of(new Shape(LENGTH, 1));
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
    public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
      return (number, trial) -> {
        int first =
            IntStream.range(0, LENGTH)
                .filter(t -> trial.counts()[t] > 0)
                .findFirst()
                .orElse(LENGTH);
        return Estimate.ofChanges(new int[] {first});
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
    public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
      return (number, trial) -> Estimate.ofChanges(new int[0]);
    }
  }

  /** Whether it reports the true changes and no other. */
  record Exact() implements SeriesMeasure {
    @Override
    public String name() {
      return "exact";
    }

    @Override
    public String title() {
      return name();
    }

    @Override
    public Unit unit() {
      return Unit.SHARE;
    }

    @Override
    public double value(Comparison trial) {
      return Arrays.equals(trial.reportedPlaces(), trial.truePlaces()) ? 1 : 0;
    }
  }

  @Test
  void eachMeasureHasItsSumsForEachEstimatorWhateverItsNumberOfChanges() {
    var plan =
        new TrialPlan(
            new SilenceEnds(1),
            List.of(FIRST, EstimatorSpec.plain("nothing", false, false)),
            MeasureChoice.NONE,
            Sampling.PLAIN,
            Averaging.PLAIN,
            1,
            20_000);
    Tally sums =
        TrialLoop.tally(
            plan,
            plan.range(0, 20_000, Generators.NONE),
            spec -> spec.equals(FIRST) ? new FirstCount() : new Nothing(),
            List.of(MeasureRegistry.named("alarms"), new Exact()));
    double[] shares =
        Stream.of("alarms", "exact")
            .flatMap(name -> Stream.of(sums.of(0).of(name), sums.of(1).of(name)))
            .mapToDouble(each -> each.mean(0).orElseThrow().value())
            .toArray();
    assertThat(shares).containsExactly(new double[] {1, 0, 1 - Math.exp(-1), 0}, within(0.012));
  }

  @Test
  void theActorsRunAScenarioWithoutAPriorToTheSameBitsOnAnyWorkers() {
    Tally one = runOn(1);
    // The error is geometric, but for a chance of exp(-16) that it is cut at the end.
    double miss = Math.exp(-2);
    assertThat(one.trials()).isEqualTo(40_000);
    assertThat(one.of(0).of("rmse").mean(0).orElseThrow().value())
        .isCloseTo(miss * (1 + miss) / (1 - miss) / (1 - miss), within(0.015));
    assertThat(runOn(3).of(0).of("rmse").sums()).isEqualTo(one.of(0).of("rmse").sums());
  }

  private static Tally runOn(int workers) {
    var point = new Point(new SilenceEnds(2), "silence", Map.of());
    var study =
        new Study(
            "seams",
            List.of(),
            List.of(point),
            List.of(FIRST),
            new MeasureChoice(List.of("rmse"), 0, null, false),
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
          try (var loop =
              new TrialLoop(
                  trials.plan(),
                  trials.plan().range(trials.first(), trials.count(), Generators.NONE),
                  trials.work(),
                  spec -> new FirstCount(),
                  trials.plan().measures().measures(),
                  heartbeat)) {
            return new TaskResult.Tallies(trials.first(), loop.run(), Map.of(), Map.of());
          }
        };
    try (var engine =
        new Engine(
            study,
            PointState.allFresh(study),
            EngineSettings.defaults(),
            workers,
            runner,
            KeptAnswers.NONE,
            null)) {
      assertThat(engine.await(Duration.ofSeconds(100))).isTrue();
      Snapshot end = engine.stop();
      assertThat(end.state()).isEqualTo(RunState.FINISHED);
      return end.points().get(0).trials().total();
    }
  }
}
