package org.changebound.study.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.changebound.study.estimator.user.EstimatorException;
import org.changebound.study.schedule.FailureKind;

/** The supervisor's agent on one machine: spawns a worker for each task and reports its end. */
public final class WorkerPool extends AbstractBehavior<WorkerPool.Command> {

  public sealed interface Command permits Assign, Cancel, Reported {}

  public record Assign(Assignment assignment) implements Command {}

  /** Stops every attempt at a task, without a report. */
  public record Cancel(long id) implements Command {}

  private record Reported(AttemptResult report) implements Command {}

  private final KernelThreads kernels;
  private final Consumer<AttemptResult> reports;
  private final ActorRef<AttemptResult> inbox;
  // The workers that still owe a result.
  private final Map<ActorRef<?>, Assignment> workers = new HashMap<>();

  public static Behavior<Command> create(KernelThreads kernels, Consumer<AttemptResult> reports) {
    return Behaviors.setup(context -> new WorkerPool(context, kernels, reports));
  }

  private WorkerPool(
      ActorContext<Command> context, KernelThreads kernels, Consumer<AttemptResult> reports) {
    super(context);
    this.kernels = kernels;
    this.reports = reports;
    inbox = context.messageAdapter(AttemptResult.class, Reported::new);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Assign.class, this::onAssign)
        .onMessage(Cancel.class, cancel -> onCancel(cancel.id))
        .onMessage(Reported.class, reported -> onReported(reported.report))
        .onSignal(Terminated.class, this::onTerminated)
        .build();
  }

  private Behavior<Command> onAssign(Assign assign) {
    var worker = getContext().spawnAnonymous(Worker.create(assign.assignment, kernels, inbox));
    getContext().watch(worker);
    workers.put(worker, assign.assignment);
    return this;
  }

  private Behavior<Command> onCancel(long id) {
    for (var each = workers.entrySet().iterator(); each.hasNext(); ) {
      var worker = each.next();
      if (worker.getValue().id() == id) {
        getContext().stop(worker.getKey());
        each.remove();
      }
    }
    return this;
  }

  private Behavior<Command> onReported(AttemptResult report) {
    reports.accept(report);
    return report instanceof AttemptResult.Finished ? onCancel(report.id()) : this;
  }

  private Behavior<Command> onTerminated(Terminated signal) {
    Assignment lost = workers.remove(signal.getRef());
    if (lost != null) {
      Throwable thrown = TaskCrash.thrownIn(signal);
      // Whether a retry would fail too. An Error or a cancellation comes from outside, so it may
      // not.
      boolean repeatable =
          lost.task().hasOnlyOurCode()
              && thrown instanceof RuntimeException
              && !(thrown instanceof CancellationException);
      reports.accept(
          new AttemptResult.Failed(
              lost.id(),
              lost.attempt(),
              repeatable ? FailureKind.REPEATABLE : FailureKind.THREW,
              TaskCrash.causeOf(signal),
              thrown instanceof EstimatorException estimator ? estimator.subject() : null,
              thrown instanceof EstimatorException estimator ? estimator.trial() : null));
    }
    return this;
  }
}
