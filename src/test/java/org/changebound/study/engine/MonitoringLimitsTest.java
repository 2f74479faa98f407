package org.changebound.study.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.Studies;
import org.changebound.study.result.Activity;
import org.changebound.study.result.Operations;
import org.changebound.study.result.PointState;
import org.changebound.study.schedule.Job;
import org.changebound.study.schedule.Scheduler;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.answer.KeptAnswers;
import org.junit.jupiter.api.Test;

/** What is kept for the page grows neither with a run's time nor with its workers. */
class MonitoringLimitsTest {
  @Test
  void theThroughputOfWeeksIsAFewTrueMeans() {
    var series = new ThroughputSeries();
    int weeks = 3 * 7 * 86_400;
    for (long second = 1; second <= weeks; second++) {
      series.add((double) second, 50 * Math.min(second, weeks / 2), 4.0 * (double) second);
    }
    List<Activity.Throughput> means = series.means();
    assertThat(means)
        .hasSizeBetween(ThroughputSeries.MOST_STRETCHES / 2, ThroughputSeries.MOST_STRETCHES);
    assertThat(means.get(0).trialsPerSecond()).isEqualTo(50);
    assertThat(means.get(means.size() - 1).trialsPerSecond()).isZero();
    assertThat(means.get(means.size() - 1).seconds()).isGreaterThan(0.98 * weeks);
    assertThat(means).allMatch(each -> each.busyWorkers() == 4);
  }

  @Test
  void aThousandWorkersAreCountedButOnlyTheFirstAreListed() {
    Study study =
        Studies.file(
                "model { length = 80, alpha = 3, beta = 1 }, sweep.snr-db { from = 0, to = 9.99, step = 0.01 }, bounds = []")
            .study();
    var scheduler =
        new Scheduler(
            study, PointState.allFresh(study), EngineSettings.defaults(), KeptAnswers.NONE);
    List<NodeRegistry.Held> held =
        IntStream.range(0, 1000)
            .mapToObj(
                i ->
                    new NodeRegistry.Held(
                        "node" + i, scheduler.next(1000).orElseThrow(), -i * 1_000_000_000L))
            .toList();
    Set<Job> jobs = held.stream().map(each -> each.ticket().job()).collect(Collectors.toSet());
    Operations now = OperationsView.of(scheduler, held, jobs, 0);
    assertThat(now.tasks())
        .hasSize(Operations.MOST_LISTED)
        .startsWith(
            new Operations.RunningTask(
                "node999", 999, "map, posterior-mean", "trials 0-4095", 1, 999));
    assertThat(now.actors())
        .hasSize(Operations.MOST_LISTED)
        .startsWith(new Operations.Actor("trial aggregator", 0, "merged 0 trials, awaits 1 task"));
    assertThat(now.aggregators()).isEqualTo(1000);
  }
}
