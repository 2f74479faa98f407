package org.changebound.study.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.changebound.model.Model;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundContext;
import org.changebound.study.bound.BoundFailure;
import org.changebound.study.bound.CoveringRounds;
import org.changebound.study.bound.Pending;
import org.changebound.study.bound.Stage;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.PointState;
import org.jspecify.annotations.Nullable;

/** Takes one point's unfinished bounds through their stages, side by side. It holds no threads. */
public final class BoundJob {
  private record Receiver(ObjLongConsumer<Object> onResult, Consumer<BoundFailure> onFailure) {}

  private final List<Receiver> receivers = new ArrayList<>();
  private final Map<Class<?>, Pending<?>> sharedWork = new HashMap<>();
  private BoundProgress progress;
  private @Nullable Consumer<CoveringRounds.Report> supremumListener;

  /**
   * Starts the bounds. The results of their orders, and the supremum's reports, are to be brought
   * back to {@code accept}.
   *
   * @param failures is told of each bound that is given up. The others go on.
   */
  public BoundJob(
      BoundPlan plan,
      PointState stored,
      Consumer<StageRequest> orders,
      Consumer<CoveringRounds> supremum,
      BiConsumer<Bound, BoundFailure> failures) {
    progress = stored.bounds();
    // Sorted by name, so that covering shares its first scan before single orders its own.
    for (Bound bound : stored.boundsToDo()) {
      var context =
          new BoundContext(
              new Environment(bound, plan, orders, supremum),
              requireNonNull(progress.unfinished().get(bound)),
              kept -> progress = progress.with(bound, kept));
      Pending.from(() -> bound.compute(context))
          .whenEnded(
              value -> progress = progress.with(bound, value),
              failure -> failures.accept(bound, failure));
    }
  }

  public BoundProgress progress() {
    return progress;
  }

  public void accept(TaskResult.BoundPartDone part) {
    receivers.get(part.address().number()).onResult.accept(part.value(), part.index());
  }

  public void accept(TaskResult.BoundPartFailed part) {
    if (part.address().gatherer() == StageRequest.Gatherer.SUPREMUM) {
      accept(new CoveringRounds.Failed(part.failure()));
    } else {
      receivers.get(part.address().number()).onFailure.accept(part.failure());
    }
  }

  public void accept(CoveringRounds.Report report) {
    requireNonNull(supremumListener).accept(report);
  }

  // The casts hold because a stage's number, and a class, each stand for one type of result.
  @SuppressWarnings("unchecked")
  private final class Environment implements BoundContext.Environment {
    private final Bound bound;
    private final BoundPlan plan;
    private final Consumer<StageRequest> orders;
    private final Consumer<CoveringRounds> supremum;

    Environment(
        Bound bound,
        BoundPlan plan,
        Consumer<StageRequest> orders,
        Consumer<CoveringRounds> supremum) {
      this.bound = bound;
      this.plan = plan;
      this.orders = orders;
      this.supremum = supremum;
    }

    @Override
    public Model model() {
      return plan.model();
    }

    @Override
    public long blockSize() {
      return plan.blockSize();
    }

    @Override
    public double budget() {
      return plan.budget();
    }

    @Override
    public <R> void dispatch(
        Stage<R> stage, ObjLongConsumer<R> onResult, Consumer<BoundFailure> onFailure) {
      receivers.add(new Receiver((value, index) -> onResult.accept((R) value, index), onFailure));
      orders.accept(
          new StageRequest(
              new StageRequest.Address(StageRequest.Gatherer.AGGREGATOR, receivers.size() - 1),
              bound,
              "gathering " + bound.name(),
              stage));
    }

    @Override
    public void reportShareDone(double share) {
      progress = progress.withShareDone(bound, share);
    }

    @Override
    public <T> Pending<T> shared(Class<T> type, Supplier<Pending<T>> order) {
      return (Pending<T>) sharedWork.computeIfAbsent(type, first -> order.get());
    }

    @Override
    public void startSupremum(CoveringRounds rounds, Consumer<CoveringRounds.Report> onReport) {
      supremumListener = onReport;
      supremum.accept(rounds);
    }
  }
}
