package org.changebound.study.engine;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.study.result.Operations;
import org.changebound.study.schedule.Job;
import org.changebound.study.schedule.Scheduler;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.Ticket;
import org.changebound.study.trial.Pace;
import org.changebound.text.Text;

/** Puts into words what the workers and the aggregators are doing. */
final class OperationsView {
  private OperationsView() {}

  /** The jobs are those that have an aggregator. */
  static Operations of(
      Scheduler scheduler, List<NodeRegistry.Held> held, Set<Job> jobs, long nanos) {
    List<Operations.RunningTask> tasks =
        held.stream()
            .sorted(Comparator.comparingLong(each -> each.sinceNanos() - nanos))
            .limit(Operations.MOST_LISTED)
            .map(each -> task(each, nanos))
            .toList();
    List<Scheduler.AwaitedStage> awaited = scheduler.awaitedStages();
    Map<Integer, List<Scheduler.AwaitedStage>> stages =
        awaited.stream().collect(Collectors.groupingBy(Scheduler.AwaitedStage::point));
    List<Operations.Actor> ofBounds =
        jobs.stream()
            .filter(job -> job.pace() == null)
            .map(Job::point)
            .sorted()
            .flatMap(point -> ofBounds(point, stages.getOrDefault(point, List.of())))
            .toList();
    Stream<Operations.Actor> ofTrials =
        jobs.stream()
            .filter(job -> job.pace() != null)
            .sorted(
                Comparator.comparing((Job job) -> !scheduler.awaitsTrials(job))
                    .thenComparing(Job::point)
                    .thenComparing(job -> requireNonNull(job.pace())))
            .limit(Operations.MOST_LISTED)
            .map(
                job ->
                    new Operations.Actor(
                        trialsKind(job), job.point(), scheduler.describeTrials(job)));
    return new Operations(
        scheduler.queue(),
        tasks,
        Stream.concat(ofBounds.stream(), ofTrials).limit(Operations.MOST_LISTED).toList(),
        jobs.size(),
        (int) awaited.stream().filter(OperationsView::isOfSupremum).count());
  }

  private static String trialsKind(Job job) {
    return job.pace() == Pace.STEADY ? "trial aggregator" : "trial aggregator (slow methods)";
  }

  private static Operations.RunningTask task(NodeRegistry.Held held, long nanos) {
    Ticket ticket = held.ticket();
    String work =
        ticket.task() instanceof Task.Trials trials
            ? estimators(trials)
            : ((Task.BoundPart) ticket.task()).bound();
    return new Operations.RunningTask(
        held.node(),
        ticket.job().point(),
        work,
        ticket.task().describe(),
        ticket.attempt() + 1,
        held.seconds(nanos));
  }

  private static String estimators(Task.Trials task) {
    List<String> titles =
        task.plan()
            .needs(task.work().tracks())
            .mapToObj(index -> task.plan().estimators().get(index).title())
            .toList();
    return titles.isEmpty() ? "best" : Text.few(titles, Text::clipped);
  }

  private static Stream<Operations.Actor> ofBounds(int point, List<Scheduler.AwaitedStage> stages) {
    List<String> own =
        stages.stream()
            .filter(stage -> !isOfSupremum(stage))
            .map(OperationsView::describe)
            .toList();
    String idle = stages.isEmpty() ? "ordering the next stage" : "waiting for its supremum actor";
    return Stream.concat(
        Stream.of(
            new Operations.Actor(
                "bound aggregator", point, own.isEmpty() ? idle : String.join("; ", own))),
        stages.stream()
            .filter(OperationsView::isOfSupremum)
            .map(stage -> new Operations.Actor("supremum", point, describe(stage))));
  }

  private static boolean isOfSupremum(Scheduler.AwaitedStage stage) {
    return stage.order().address().gatherer() == StageRequest.Gatherer.SUPREMUM;
  }

  private static String describe(Scheduler.AwaitedStage stage) {
    long size = stage.order().stage().size();
    return stage.order().purpose()
        + (size == 1 ? "" : ", " + Text.grouped(stage.done()) + " of " + Text.grouped(size));
  }
}
