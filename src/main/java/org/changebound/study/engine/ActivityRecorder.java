package org.changebound.study.engine;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.changebound.base.Identity;
import org.changebound.study.result.Activity;
import org.changebound.study.result.Cost;
import org.changebound.study.result.Event;
import org.changebound.study.result.EventLog;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.History;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.Operations;
import org.changebound.study.result.PointState;
import org.changebound.study.schedule.Forecaster;
import org.changebound.study.schedule.Job;
import org.changebound.study.schedule.Scheduler;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.schedule.Ticket;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.TrackResult;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.answer.Reasons;
import org.jspecify.annotations.Nullable;

/** Keeps the supervisor's account of its own work: times, events, and the forecast. */
final class ActivityRecorder {
  private static final String SHARED_BY_ESTIMATORS = "series, posterior and measures";
  // The forecast's cost grows with the points, so a larger sweep gets it more rarely.
  private static final double SECONDS_PER_POINT = 1e-3;

  private record Account(String kind, String name) {}

  private final Study study;
  private final Cost earlier;
  private final @Nullable String joinCommand;
  private final Forecaster forecaster;
  private final ThroughputSeries throughput = new ThroughputSeries();
  private final Map<Account, Double> coreSeconds = new HashMap<>();
  // The estimators whose first counted failure has been told. There may be thousands a second.
  private final Set<Integer> failing = new HashSet<>();
  private final long startNanos = System.nanoTime();
  private List<PointState> seen;
  private double lastSeconds;
  private EventLog events;
  private long retries;
  private Forecast forecast = Forecast.NONE;
  private Operations operations = Operations.NONE;

  ActivityRecorder(Supervisor.Plan plan) {
    study = plan.study();
    seen = plan.stored();
    earlier = plan.history().cost();
    events = plan.history().events();
    joinCommand = plan.joinCommand();
    forecaster = new Forecaster(study, plan.stored(), plan.answers());
  }

  void note(Event.Kind kind, String text) {
    events = events.with(Event.now(kind, text));
  }

  /** A task or an actor is started again. */
  void retry(Event.Kind kind, String text) {
    retries++;
    note(kind, text);
  }

  void timed(Ticket ticket, TaskResult result, double seconds) {
    forecaster.timed(ticket, result, seconds);
    if (ticket.task() instanceof Task.BoundPart part) {
      coreSeconds.merge(new Account("bound", part.bound()), seconds, Double::sum);
    } else if (result instanceof TaskResult.Tallies tallies) {
      for (var each : tallies.seconds().entrySet()) {
        coreSeconds.merge(
            new Account("estimator", title(each.getKey())), each.getValue(), Double::sum);
      }
      coreSeconds.merge(
          new Account("trials", SHARED_BY_ESTIMATORS), tallies.sharedSeconds(seconds), Double::sum);
      tallies.tracks().forEach(track -> noteTroubles(ticket.job().point(), track));
    }
  }

  private void noteTroubles(int point, TrackResult result) {
    int estimator = result.track().method();
    for (TrackSums part : result.parts()) {
      for (Reasons.Kind crash : part.retried().kinds()) {
        note(
            Event.Kind.RETRY,
            "Point %s, trial %s: %s answered only when it was tried again: %s."
                .formatted(point, crash.firstTrial(), title(estimator), crash.example()));
      }
      if (part.failed().trials() > 0 && failing.add(estimator)) {
        Reasons.Kind first = part.failed().kinds().get(0);
        note(
            Event.Kind.FAILURE,
            "Point %s, trial %s: %s failed: %s. Its failures are counted, and not listed here again."
                .formatted(point, first.firstTrial(), title(estimator), first.example()));
      }
    }
  }

  private String title(int estimator) {
    return study.estimators().get(estimator).title();
  }

  /** The jobs are those that have an aggregator. */
  Activity activity(Scheduler scheduler, NodeRegistry registry, Set<Job> jobs) {
    long now = System.nanoTime();
    double seconds = (double) (now - startNanos) / 1e9;
    List<PointState> points = scheduler.points();
    noteFailures(points);
    if (lastSeconds == 0 || seconds - lastSeconds >= SECONDS_PER_POINT * points.size()) {
      List<NodeRegistry.Held> held = registry.held();
      List<Forecaster.Running> running =
          held.stream()
              .map(each -> new Forecaster.Running(each.ticket(), each.seconds(now)))
              .toList();
      forecast =
          forecaster.update(
              points, running, registry.workers(), Math.max(seconds - lastSeconds, 1e-6));
      operations = OperationsView.of(scheduler, held, jobs, now);
      lastSeconds = seconds;
    }
    double busySeconds = registry.busySeconds(now);
    throughput.add(seconds, registry.trials(), busySeconds);
    List<Cost.Part> parts =
        coreSeconds.entrySet().stream()
            .map(each -> new Cost.Part(each.getKey().kind, each.getKey().name, each.getValue()))
            .toList();
    return new Activity(
        seconds,
        retries,
        registry.sample(now),
        forecast,
        operations,
        new History(
            earlier.plus(new Cost(seconds, busySeconds, parts, true)), events, forecast.workDone()),
        forecaster.paces(),
        throughput.means(),
        joinCommand);
  }

  private void noteFailures(List<PointState> points) {
    for (int point = 0; point < points.size(); point++) {
      if (Identity.isReplaced(seen.get(point), points.get(point))) {
        for (JobFailure failure : points.get(point).failures()) {
          if (!seen.get(point).failures().contains(failure)) {
            note(
                Event.Kind.FAILURE,
                "Point %s: %s %s.".formatted(point, failure.subject(), failure.reason()));
          }
        }
      }
    }
    seen = points;
  }
}
