package org.changebound.study.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.changebound.Studies;
import org.changebound.study.schedule.BatchMerger;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.junit.jupiter.api.Test;

class ForecastTest {
  private static final String MODEL =
      "model { length = 20, alpha = [3, 6, 3], beta = 1 }, bounds = []";

  @Test
  void noTimeLeftIsGivenWhileBoundsMayBeMuchOfIt() {
    assertThat(secondsLeft(fresh("trials=400", "bounds=limit"), 0.25)).isEqualTo(50);
    assertThat(secondsLeft(fresh("trials=400", "bounds=limit"), 1e-6)).isNaN();
    assertThat(secondsLeft(fresh("trials=400", "bounds=certified"), 0.25)).isNaN();
  }

  @Test
  void aPointThatIsNotTimedYetIsGuessedOnlyIfItIsASmallPart() {
    Snapshot run = fresh("trials=400", "sweep.length=[20,200]");
    double longOverShort =
        (double) run.study().planAt(1).scenario().steps()
            / (double) run.study().planAt(0).scenario().steps();
    assertThat(secondsLeft(run, Double.NaN, Double.NaN)).isNaN();
    assertThat(secondsLeft(run, 0.25, Double.NaN)).isNaN();
    assertThat(secondsLeft(run, Double.NaN, 0.25)).isCloseTo(50 + 50 / longOverShort, within(1e-9));
  }

  @Test
  void aPrecisionIsForecastFromTheTrialsSoFar() {
    Snapshot run = fresh("trials=1e9", "precision=0.01");
    assertThat(secondsLeft(run, 2)).isNaN();

    TrialPlan plan = run.study().planAt(0);
    var rule = new StoppingRule(0.01, new double[5]);
    var merger = new BatchMerger(plan, Pace.STEADY, rule, TrialProgress.none(plan));
    TrialProgress early = merger.add(Studies.batches(plan, 0, 1));
    TrialProgress end = early;
    for (int batch = 1; !end.finishes(plan); batch++) {
      end = merger.add(Studies.batches(plan, batch, 1));
    }
    assertThat(secondsLeft(withTrials(run, early), 2))
        .isCloseTo((double) (end.trials() - early.trials()), withinPercentage(30));

    assertThat(Forecast.shareDone(run)).isZero();
    assertThat(Forecast.shareDone(withTrials(run, early)))
        .isCloseTo((double) early.trials() / (double) end.trials(), withinPercentage(30));
    assertThat(Forecast.shareDone(withTrials(run, end))).isOne();
  }

  private static Snapshot withTrials(Snapshot run, TrialProgress trials) {
    var point = new PointState(trials, run.points().get(0).bounds(), List.of());
    return new Snapshot(run.study(), run.state(), List.of(point), run.activity());
  }

  private static Snapshot fresh(String... overrides) {
    Study study = Studies.file(MODEL, overrides).study();
    return new Snapshot(study, RunState.RUNNING, PointState.allFresh(study), Activity.NONE);
  }

  private static double secondsLeft(Snapshot run, double... secondsPerTrial) {
    var twoWorkers = new Activity.Node("local", 2, 2, 0, 0, 0);
    var activity = new Activity(10, 0, List.of(twoWorkers), secondsPerTrial);
    return Forecast.of(new Snapshot(run.study(), run.state(), run.points(), activity))
        .secondsLeft();
  }
}
