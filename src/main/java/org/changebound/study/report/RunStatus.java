package org.changebound.study.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.changebound.study.result.Activity;
import org.changebound.study.result.Cost;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.Event;
import org.changebound.study.result.EventLog;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.Operations;
import org.changebound.study.result.Snapshot;
import org.jspecify.annotations.Nullable;

/** A run's progress: the answer of {@code status} and of /api/status. */
public record RunStatus(
    String name,
    String state,
    long trialsDone,
    long trialsTotal,
    long pointsDone,
    long pointsTotal,
    long pointsFailed,
    long boundsDone,
    double fractionDone,
    double trialsPerSecond,
    double secondsElapsed,
    @Nullable Double secondsLeft,
    long retries,
    List<Node> nodes,
    List<String> failures,
    long trialsFailed,
    List<String> warnings,
    double workDone,
    @Nullable Double secondsLeftLow,
    @Nullable Double secondsLeftHigh,
    long pointsProvisional,
    @Nullable String joinCommand,
    Operations operations,
    Cost cost,
    List<Event> events,
    Map<String, Long> eventCounts) {
  /** One machine. */
  public record Node(
      String name, int workers, int busy, long tasks, long trials, double trialsPerSecond) {}

  public static RunStatus of(Snapshot run, String directory) {
    Activity activity = run.activity();
    Forecast forecast = run.forecast();
    EventLog events = activity.history().events();
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Event.Kind kind : Event.Kind.values()) {
      counts.put(kind.label(), events.counts().getOrDefault(kind, 0L));
    }
    return new RunStatus(
        run.study().name(),
        run.state().label(),
        run.trialsDone(),
        run.trialsTotal(),
        run.pointsFinished(),
        run.points().size(),
        run.pointsFailed(),
        run.boundsFinished(),
        run.fractionDone(),
        activity.trialsPerSecond(),
        activity.seconds(),
        forecast.isSure() ? forecast.secondsLeft() : null,
        run.retries(),
        activity.nodes().stream()
            .map(
                node ->
                    new Node(
                        node.name(),
                        node.workers(),
                        node.busy(),
                        node.tasks(),
                        node.trials(),
                        node.trialsPerSecond()))
            .toList(),
        run.failures(directory),
        run.trialsFailed(),
        EstimatorWarnings.of(run, directory),
        run.workDone(),
        known(forecast.leastSecondsLeft()),
        known(forecast.mostSecondsLeft()),
        run.pointsProvisional(),
        activity.joinCommand(),
        activity.operations(),
        activity.history().cost(),
        events.latest(),
        counts);
  }

  private static @Nullable Double known(double seconds) {
    return Double.isNaN(seconds) ? null : seconds;
  }
}
