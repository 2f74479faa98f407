package org.changebound.study.bound;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.changebound.model.Model;
import org.changebound.model.Parameter;

/** Where one bound of one model orders its tasks, and keeps what a resumed run should not redo. */
public final class BoundContext {
  /** What the bounds of one model have in common: the workers, and each other's tables. */
  public interface Environment {
    Model model();

    /** The h-vectors in one task. It must not change a result. */
    long blockSize();

    /** The work that a statistical floor may do, as a multiple of its usual. */
    double budget();

    /**
     * Has each task run, and passes on its result and index once, in any order. If one is given up,
     * so is the rest of the stage.
     */
    <R> void dispatch(
        Stage<R> stage, ObjLongConsumer<R> onResult, Consumer<BoundFailure> onFailure);

    /** Tells about what share of the bound's own work is done. Only the forecast uses it. */
    void reportShareDone(double share);

    /** Work that several bounds need is ordered by the first of them alone. */
    <T> Pending<T> shared(Class<T> type, Supplier<Pending<T>> order);

    /** Leaves the rounds of B* to an actor of their own, and passes on what it reports. */
    void startSupremum(CoveringRounds rounds, Consumer<CoveringRounds.Report> onReport);
  }

  private final Environment environment;
  private final Consumer<Checkpoint> store;
  private Checkpoint kept;
  private double shareDone;

  public BoundContext(Environment environment, Checkpoint kept, Consumer<Checkpoint> store) {
    this.environment = environment;
    this.kept = kept;
    this.store = store;
  }

  Model model() {
    return environment.model();
  }

  Environment environment() {
    return environment;
  }

  Checkpoint kept() {
    return kept;
  }

  void keep(Checkpoint newer) {
    kept = newer;
    store.accept(newer);
  }

  double shareDone() {
    return shareDone;
  }

  void reportShareDone(double share) {
    shareDone = share;
    environment.reportShareDone(share);
  }

  <R> Pending<R> run(BoundTask<R> task) {
    return all(List.of(task), 0).map(results -> results.get(0));
  }

  /** The results, in the order of the tasks. Together they are so much of the bound's work. */
  <R> Pending<List<R>> all(List<? extends BoundTask<R>> tasks, double shareOfAll) {
    SortedMap<Long, R> results = new TreeMap<>();
    return each(
            Stage.<R>of(tasks),
            (result, index) -> {
              results.put(index, result);
              reportShareDone(shareDone + shareOfAll / tasks.size());
            })
        .map(count -> List.copyOf(results.values()));
  }

  /** Like {@link #all}, but each result is kept under the name, and no resumed run repeats it. */
  Pending<List<double[]>> resumable(String name, List<? extends BoundTask<double[]>> tasks) {
    List<String> keys = IntStream.range(0, tasks.size()).mapToObj(i -> name + " " + i).toList();
    int[] missing =
        IntStream.range(0, tasks.size()).filter(i -> kept.get(keys.get(i)).isEmpty()).toArray();
    reportShareDone(1 - (double) missing.length / Math.max(tasks.size(), 1));
    return each(
            new Stage<double[]>(missing.length, index -> tasks.get(missing[(int) index])),
            (result, index) -> {
              keep(kept.with(keys.get(missing[(int) index]), result));
              reportShareDone(shareDone + 1.0 / tasks.size());
            })
        .map(count -> keys.stream().map(key -> kept.get(key).orElseThrow()).toList());
  }

  /** A bound on the changes, from one resumable task for each, which gives a single value. */
  Pending<BoundValue> eachChange(IntFunction<BoundTask<double[]>> task, String note) {
    List<Parameter> changes = Parameter.changes(model());
    return resumable(
            "change", changes.stream().map(change -> task.apply(change.ordinal())).toList())
        .map(
            parts ->
                BoundValue.Diagonal.of(
                    model(), changes, parts.stream().mapToDouble(part -> part[0]).toArray(), note));
  }

  /** Passes each result on as soon as those before it have been. */
  <R> Pending<Long> inOrder(Stage<R> stage, Consumer<R> onResult) {
    Map<Long, R> early = new HashMap<>();
    long[] next = {0};
    return each(
        stage,
        (result, index) -> {
          early.put(index, result);
          for (R due; (due = early.remove(next[0])) != null; next[0]++) {
            onResult.accept(due);
          }
        });
  }

  /** Folds the results as they come, so the merge must be blind to their order. */
  <R> Pending<Optional<R>> merged(Stage<R> stage, BinaryOperator<R> merge) {
    List<R> soFar = new ArrayList<>();
    return each(
            stage,
            (result, index) ->
                soFar.add(soFar.isEmpty() ? result : merge.apply(soFar.remove(0), result)))
        .map(count -> soFar.stream().findFirst());
  }

  private <R> Pending<Long> each(Stage<R> stage, ObjLongConsumer<R> onResult) {
    if (stage.size() == 0) {
      return Pending.of(0L);
    }
    var done = new Pending<Long>();
    long[] awaited = {stage.size()};
    environment.dispatch(
        stage,
        (result, index) -> {
          if (!done.hasEnded()) {
            done.attempt(() -> onResult.accept(result, index));
          }
          if (--awaited[0] == 0) {
            done.complete(stage.size());
          }
        },
        done::fail);
    return done;
  }
}
