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
import org.changebound.study.result.RunState;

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
    Double left = run.secondsLeft();
    var metrics =
        MetricSnapshots.of(
            gauge("run_state", "1 for the state that the run is in.", states),
            counter(
                "trials", "Trials merged, including those of earlier runs.", one(run.trialsDone())),
            gauge("trials_planned", "Trials that the study needs at most.", one(run.trialsTotal())),
            gauge(
                "progress_ratio",
                "The part of the run that is done.",
                Map.of(Labels.EMPTY, run.fractionDone())),
            gauge(
                "time_left_seconds",
                "The forecast time to the end.",
                left == null ? Map.of() : Map.of(Labels.EMPTY, left)),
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

  private static Map<Labels, Double> one(long value) {
    return Map.of(Labels.EMPTY, (double) value);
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
