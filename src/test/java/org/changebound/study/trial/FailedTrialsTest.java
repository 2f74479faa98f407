package org.changebound.study.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.estimate.ChangeDetector;
import org.changebound.model.Parameter;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.trial.answer.CallPolicy;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.Measurement;
import org.junit.jupiter.api.Test;

class FailedTrialsTest {
  /** Guesses the middle, and throws on every series whose first count is high. */
  public static final class Choosy implements ChangeDetector {
    @Override
    public Detection detect(int[] counts, Context context) {
      if (counts[0] > 4) {
        throw new ArithmeticException();
      }
      return new Detection(new int[] {10}, new double[] {counts[0], counts[19]});
    }
  }

  @Test
  void importanceSamplingGivesTheSameShareOfFailuresAndTheSameErrorOfTheRest() {
    List<Measurement[]> found = new ArrayList<>();
    for (String sampling : List.of("plain", "importance", "targeted")) {
      TrialPlan plan =
          Studies.file(
                  "model { length = 20, alpha = [3, 9], beta = 1 }, on-failure = count, trials = 8000, sampling = "
                      + sampling,
                  "estimators=[\"" + Choosy.class.getName() + "\"]")
              .study()
              .planAt(0);
      var work = new TrialWork(plan.tracks(), Map.of(), new CallPolicy(true, 1, 0, false));
      var result =
          (TaskResult.Tallies)
              new Task.Trials(plan, 0, plan.trials(), work).run(Studies.ESTIMATORS, Heartbeat.NONE);
      TrackSums sums =
          result.tracks().get(0).parts().stream().reduce(TrackSums::plus).orElseThrow();
      found.add(
          new Measurement[] {
            MeasuredValue.of(plan, 0, sums, List.of(MeasureRegistry.FAILURES)).get(0).found(),
            sums.accuracy(plan, Parameter.all(plan.model()).get(0)).ofTheRoot(sums.answered()),
            sums.accuracy(plan, Parameter.change(plan.model(), 0)).ofTheRoot(sums.answered())
          });
    }
    // A count is negative binomial with the size 3 and the chance 1/2. Given that it is x, the rate
    // is Gamma(3 + x, 2). The place is uniform on 1 to 19, whatever that count is.
    double[] chances = {1 / 8.0, 3 / 16.0, 6 / 32.0, 10 / 64.0, 15 / 128.0};
    double answered = Arrays.stream(chances).sum();
    double squares =
        IntStream.range(0, 5)
            .mapToDouble(x -> chances[x] * ((3 + x) / 4.0 + (3 - x) * (3 - x) / 4.0))
            .sum();
    double[] exact = {1 - answered, Math.sqrt(squares / answered), Math.sqrt(30)};
    for (Measurement[] values : found) {
      for (int i = 0; i < exact.length; i++) {
        assertThat(values[i].value()).isCloseTo(exact[i], within(4 * values[i].standardError()));
        assertThat(values[i].standardError()).isLessThan(exact[i] / 20);
      }
    }
  }
}
