package org.changebound.study.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.util.FastMath;
import org.changebound.Studies;
import org.changebound.cli.HeldEstimator;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.TrialWork;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.study.trial.answer.Reasons;
import org.junit.jupiter.api.Test;

/** The forecaster on a simulated clock, with tasks whose times the tests choose. */
class ForecasterTest {
  private static final String MODEL =
      "model { length = 20, alpha = [3, 6, 3], beta = 1 }, bounds = []";
  private static final String USERS = "estimators=[" + HeldEstimator.class.getName() + "]";

  /** One worker's run. */
  private static final class Simulated {
    final Study study;
    final List<PointState> points;
    final Forecaster forecaster;
    final List<Forecast> forecasts = new ArrayList<>();
    final List<Double> times = new ArrayList<>();
    double now;

    Simulated(String... overrides) {
      this(Studies.file(MODEL, overrides).study(), null);
    }

    Simulated(Study study, List<PointState> stored) {
      this.study = study;
      points = new ArrayList<>(stored == null ? PointState.allFresh(study) : stored);
      forecaster = new Forecaster(study, List.copyOf(points), KeptAnswers.NONE);
    }

    Forecast after(double seconds) {
      now += seconds;
      var busy = new Forecaster.Running(trialTicket(0, 1), 0);
      forecasts.add(forecaster.update(List.copyOf(points), List.of(busy), 1, seconds));
      times.add(now);
      return forecasts.get(forecasts.size() - 1);
    }

    Ticket trialTicket(int point, long count) {
      TrialPlan plan = study.planAt(point);
      var job = new Job(point, plan.pace(Track.of(0)));
      return new Ticket(0, job, new Task.Trials(plan, 0, count, TrialWork.of(plan.tracks())), 0);
    }

    /** The time is the first estimator's if that is a user's. */
    Forecast trials(int point, long count, double seconds) {
      Ticket ticket = trialTicket(point, count);
      var waited =
          ticket.job().pace() == Pace.UNKNOWN ? Map.of(0, seconds) : Map.<Integer, Double>of();
      forecaster.timed(ticket, new TaskResult.Tallies(0, List.of(), Map.of(), waited), seconds);
      var sums = new TrackSums(count, null, Map.of(), Reasons.NONE, Reasons.NONE);
      TrialProgress before = points.get(point).trials();
      points.set(
          point,
          points
              .get(point)
              .with(before.with(before.tracks().keySet(), (track, old) -> old.plus(sums, 1))));
      return after(seconds);
    }

    /** In as many tasks as it takes to learn a price. */
    Forecast manyTasks(int point, long count, double seconds) {
      IntStream.range(1, 5).forEach(task -> trials(point, count / 5, seconds / 5));
      return trials(point, count / 5, seconds / 5);
    }

    Forecast bound(int point, double share, double seconds) {
      Bound bound = study.bounds().get(0);
      var part = new Task.BoundPart(null, bound.name(), 0, null);
      forecaster.timed(new Ticket(0, Job.ofBounds(point), part, 0), null, seconds);
      PointState state = points.get(point);
      BoundProgress progress =
          share < 1
              ? state.bounds().withShareDone(bound, share)
              : state.bounds().with(bound, new BoundValue.Diagonal(new double[5], ""));
      points.set(point, new PointState(state.trials(), progress, List.of()));
      return after(seconds);
    }

    void assertFollowsTheClock(double points) {
      for (int i = 0; i < times.size(); i++) {
        assertThat(forecasts.get(i).workDone())
            .isCloseTo(times.get(i) / now, within(points / 100))
            .isLessThan(1);
      }
      assertThat(forecasts.stream().map(Forecast::workDone).toList()).isSorted();
    }
  }

  /** The bounds' guesses are off by up to three times, the tasks' times scatter, and start cold. */
  @Property(tries = 60, seed = "35")
  void progressFollowsTheClockWhateverTheMixOfWork(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int points = random.nextInt(1, 9);
    var run =
        new Simulated(
            USERS,
            "trials=4000",
            "bounds=[certified]",
            "certified-budget=20",
            "sweep.beta { from = 1, to = " + points + " }");
    double boundTask = FastMath.pow(3, random.nextDouble(-1, 1));
    double trialTask = FastMath.pow(10, random.nextDouble(-1.5, 1));
    DoubleUnaryOperator noisy =
        seconds -> seconds * random.nextDouble(0.7, 1.3) + (run.now == 0 ? 1 : 0);
    for (int round = 0; round < 40; round++) {
      for (int point = 0; point < points; point++) {
        run.trials(point, 100, noisy.applyAsDouble(trialTask));
      }
      for (int task = 0; round == 2 && task < 40 * points; task++) {
        run.bound(task / 40, (task % 40 + 1) / 40.0, noisy.applyAsDouble(boundTask));
      }
    }
    run.assertFollowsTheClock(15);
    long held =
        IntStream.range(0, run.times.size())
            .filter(
                i -> run.forecasts.get(i).leastSecondsLeft() <= run.now + 0.5 - run.times.get(i))
            .filter(i -> run.forecasts.get(i).mostSecondsLeft() >= run.now + 0.5 - run.times.get(i))
            .count();
    assertThat((double) held / run.times.size()).isGreaterThan(0.9);
  }

  @Test
  void finishedTrialsAreNotAllTheWork() {
    var run = new Simulated("trials=400", "bounds=certified", "certified-budget=50");
    Forecast forecast = run.trials(0, 400, 1);
    assertThat(forecast.workDone()).isBetween(0.005, 0.02);
    assertThat(forecast.isSure()).isFalse();
    assertThat(forecast.timeLeft()).contains("34 s to 5 min");
    assertThat(run.bound(0, 0.5, 20).timeLeft()).contains("21 s");
  }

  @Test
  void aUsersCodeHasNoTimeLeftUntilItsStartIsOver() {
    var run = new Simulated(USERS, "trials=1006");
    assertThat(run.after(1).timeLeft()).isEmpty();
    assertThat(run.trials(0, 1, 30).timeLeft()).isEmpty();
    assertThat(run.manyTasks(0, 5, 0.5).secondsLeft()).isCloseTo(100.5, within(0.1));
  }

  @Test
  void aPointThatIsNotTimedYetCostsAsMuchForEachStep() {
    var run = new Simulated("trials=400", "sweep.length=[20,200]");
    double longOverShort =
        (double) run.study.planAt(1).scenario().steps()
            / (double) run.study.planAt(0).scenario().steps();
    assertThat(run.manyTasks(1, 200, 50).secondsLeft())
        .isCloseTo(50.5 + 100 / longOverShort, within(0.01));
  }

  @Test
  void aHangIsNoProgress() {
    var run = new Simulated(USERS, "trials=1000");
    double before = run.manyTasks(0, 200, 20).workDone();
    assertThat(before).isCloseTo(0.2, within(0.01));
    assertThat(run.after(900).workDone()).isEqualTo(before);
  }

  @Test
  void aResumedRunCountsWhatIsStored() {
    var first = new Simulated(USERS, "trials=1000");
    first.trials(0, 600, 60);
    var resumed = new Simulated(first.study, first.points);
    assertThat(resumed.manyTasks(0, 100, 10).workDone()).isCloseTo(0.7, within(0.01));
  }

  @Test
  void aResumedRunCountsWhatIsStoredBeforeItHasAnyWorker() {
    var first = new Simulated("trials=1000");
    first.trials(0, 600, 60);
    var resumed = new Simulated(first.study, first.points);
    Forecast waiting = resumed.forecaster.update(first.points, List.of(), 0, 5);
    assertThat(waiting.workDone()).isCloseTo(0.6, within(1e-9));
    assertThat(waiting.timeLeft()).isEmpty();
    assertThat(resumed.after(1).workDone()).isCloseTo(0.6, within(1e-9));
    assertThat(resumed.manyTasks(0, 100, 10).workDone()).isCloseTo(0.7, within(0.01));
  }

  @Test
  void aPrecisionIsForecastFromTheTrialsSoFarAndNotFromItsCap() {
    var run = new Simulated("trials=1e9", "precision=0.01");
    assertThat(run.after(0.1).isSure()).isFalse();

    TrialPlan plan = run.study.planAt(0);
    var rule = new StoppingRule(0.01, new double[5]);
    var merger = new BatchMerger(plan, Pace.STEADY, rule, TrialProgress.none(plan));
    for (int batch = 0; !run.points.get(0).finishes(plan); batch++) {
      TaskResult.Tallies result = Studies.batches(plan, batch, 1);
      run.points.set(0, run.points.get(0).with(merger.add(result)));
      run.forecaster.timed(run.trialTicket(0, Pace.STEADY.batchSize(plan.scenario())), result, 10);
      run.after(10);
    }
    assertThat(run.forecasts.get(2).secondsLeft())
        .isCloseTo(run.now - run.times.get(2), withinPercentage(30));
    assertThat(run.forecasts.get(2).workDone())
        .isCloseTo(run.times.get(2) / run.now, withinPercentage(30));
  }
}
