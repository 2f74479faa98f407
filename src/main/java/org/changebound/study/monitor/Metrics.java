package org.changebound.study.monitor;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.changebound.study.report.RunStatus;
import org.changebound.study.result.Cost;
import org.changebound.study.result.Operations;
import org.changebound.study.result.RunState;
import org.jspecify.annotations.Nullable;

/** A run's status in Prometheus's text format. */
final class Metrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private Metrics() {}

  static byte[] of(RunStatus run) throws IOException {
    Map<Labels, Double> states = new HashMap<>();
    for (RunState state : RunState.values()) {
      states.put(
          Labels.of("study", run.name(), "state", state.label()),
          state.label().equals(run.state()) ? 1.0 : 0.0);
    }
    Operations now = run.operations();
    var metrics =
        MetricSnapshots.of(
            gauge("run_state", "1 for the state that the run is in.", states),
            counter(
                "trials", "Trials merged, including those of earlier runs.", one(run.trialsDone())),
            gauge("trials_planned", "Trials that the study needs at most.", one(run.trialsTotal())),
            gauge("progress_ratio", "The share of all the work that is done.", one(run.workDone())),
            gauge("time_left_seconds", "The forecast time to the end.", ifKnown(run.secondsLeft())),
            gauge(
                "time_left_low_seconds",
                "The lower end of that time's range.",
                ifKnown(run.secondsLeftLow())),
            gauge(
                "time_left_high_seconds",
                "The upper end of that time's range.",
                ifKnown(run.secondsLeftHigh())),
            gauge(
                "points_provisional",
                "Points whose floor can still rise.",
                one(run.pointsProvisional())),
            gauge(
                "workers",
                "Workers on all nodes.",
                one(run.nodes().stream().mapToInt(RunStatus.Node::workers).sum())),
            gauge(
                "queued",
                "The work that waits for a worker.",
                Map.of(
                    Labels.of("kind", "bound_tasks"), (double) now.queue().boundTasks(),
                    Labels.of("kind", "retries"), (double) now.queue().retries(),
                    Labels.of("kind", "bound_points"), (double) now.queue().boundPoints(),
                    Labels.of("kind", "trial_points"), (double) now.queue().trialPoints())),
            gauge(
                "actors",
                "Aggregators and supremum actors at work.",
                Map.of(
                    Labels.of("kind", "aggregator"), (double) now.aggregators(),
                    Labels.of("kind", "supremum"), (double) now.supremumActors())),
            gauge(
                "oldest_task_seconds",
                "How long the oldest running task has run.",
                one(now.tasks().isEmpty() ? 0 : now.tasks().get(0).seconds())),
            counter(
                "run_seconds", "Time by the clock, over all resumes.", one(run.cost().seconds())),
            counter(
                "core_seconds",
                "Time for which workers held a task, over all resumes.",
                one(run.cost().coreSeconds())),
            counter(
                "work_seconds",
                "Workers' time by bound and by estimator, over all resumes.",
                run.cost().parts().stream()
                    .collect(
                        Collectors.toMap(
                            part -> Labels.of("kind", part.kind(), "name", part.name()),
                            Cost.Part::coreSeconds))),
            counter(
                "events",
                "Events of each kind, over all resumes.",
                run.eventCounts().entrySet().stream()
                    .collect(
                        Collectors.toMap(
                            each -> Labels.of("kind", each.getKey()),
                            each -> (double) each.getValue()))),
            gauge("points_planned", "Points in the sweep.", one(run.pointsTotal())),
            gauge("points_done", "Points with all their trials and bounds.", one(run.pointsDone())),
            gauge("points_failed", "Points that were given up.", one(run.pointsFailed())),
            counter(
                "trials_failed",
                "Trials on which an estimator failed, if those are counted.",
                one(run.trialsFailed())),
            counter(
                "retries", "Tasks, actors and trials that were started again.", one(run.retries())),
            gauge("node_workers", "Workers on each node.", byNode(run, RunStatus.Node::workers)),
            gauge(
                "node_busy_workers",
                "Workers that hold a task.",
                byNode(run, RunStatus.Node::busy)),
            gauge(
                "node_trials_per_second",
                "Each node's recent throughput.",
                byNode(run, RunStatus.Node::trialsPerSecond)),
            counter(
                "node_trials",
                "Trials that each node has run.",
                byNode(run, node -> (double) node.trials())),
            counter(
                "node_tasks",
                "Tasks that each node has finished.",
                byNode(run, node -> (double) node.tasks())));
    var text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, metrics);
    return text.toByteArray();
  }

  private static Map<Labels, Double> one(Number value) {
    return Map.of(Labels.EMPTY, value.doubleValue());
  }

  private static Map<Labels, Double> ifKnown(@Nullable Double value) {
    return value == null ? Map.of() : one(value);
  }

  private static Map<Labels, Double> byNode(RunStatus run, ToDoubleFunction<RunStatus.Node> value) {
    return run.nodes().stream()
        .collect(Collectors.toMap(node -> Labels.of("node", node.name()), value::applyAsDouble));
  }

  private static MetricSnapshot gauge(String name, String help, Map<Labels, Double> values) {
    var gauge = GaugeSnapshot.builder().name("changebound_" + name).help(help);
    values.forEach(
        (labels, value) ->
            gauge.dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build()));
    return gauge.build();
  }

  private static MetricSnapshot counter(String name, String help, Map<Labels, Double> values) {
    var counter = CounterSnapshot.builder().name("changebound_" + name).help(help);
    values.forEach(
        (labels, value) ->
            counter.dataPoint(
                CounterDataPointSnapshot.builder().labels(labels).value(value).build()));
    return counter.build();
  }
}
