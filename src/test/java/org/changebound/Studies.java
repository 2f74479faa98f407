package org.changebound;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.CoveringRounds;
import org.changebound.study.engine.SupremumDriver;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.estimator.user.Program;
import org.changebound.study.estimator.user.ShellCommand;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.PointState;
import org.changebound.study.schedule.BatchMerger;
import org.changebound.study.schedule.BoundJob;
import org.changebound.study.schedule.BoundPlan;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.spec.Overrides;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.TrialWork;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.scenario.PriorScenario;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.text.Json;

/** Studies from text, and their work done on the calling thread. */
public final class Studies {
  public static final Estimators ESTIMATORS = Estimators.onClassPath();

  /** The certified floor's, where a test is not about it: some thousands of trials. */
  public static final double SMALL_BUDGET = 0.01;

  private Studies() {}

  public static StudyFile file(String body, String... overrides) {
    return StudyFile.parse(
        "study {\n" + body + "\n}",
        "test.conf",
        Overrides.of(List.of(overrides)),
        ESTIMATORS,
        Caller.FLAGS);
  }

  /** With one command offered as an estimator. */
  public static Estimators offering(String name, String command) {
    return new Estimators(
        List.of(), List.of(new ShellCommand(Program.Role.ESTIMATOR, name, command)), Caller.FLAGS);
  }

  public static Bounds bounds(Model model) {
    return bounds(model, 65_536, BoundRegistry.names().toArray(String[]::new));
  }

  public static Bounds bounds(Model model, long blockSize, String... names) {
    Study study =
        Study.ofBounds(model, Stream.of(names).map(BoundRegistry::parse).toList(), SMALL_BUDGET);
    return finish(model, PointState.fresh(study, 0).bounds(), blockSize, (task, progress) -> {})
        .found();
  }

  /** Runs a point's bounds, and shows each task with the progress that followed it. */
  public static BoundProgress finish(
      Model model, BoundProgress stored, long blockSize, BiConsumer<Task, BoundProgress> observer) {
    return finish(new BoundPlan(model, blockSize, SMALL_BUDGET), stored, observer);
  }

  public static BoundProgress finish(
      BoundPlan plan, BoundProgress stored, BiConsumer<Task, BoundProgress> observer) {
    Deque<StageRequest> orders = new ArrayDeque<>();
    Deque<CoveringRounds.Report> reports = new ArrayDeque<>();
    var supremum = new AtomicReference<SupremumDriver>();
    var job =
        new BoundJob(
            plan,
            new PointState(new TrialProgress(Map.of()), stored, List.of()),
            orders::add,
            rounds -> supremum.set(new SupremumDriver(rounds, orders::add, reports::add)),
            (bound, failure) -> {
              throw new AssertionError(bound.name() + ": " + failure);
            });
    while (!orders.isEmpty()) {
      StageRequest order = orders.remove();
      // Backwards, as nothing may depend on the order of results.
      for (long i = order.stage().size() - 1; i >= 0; i--) {
        var result = (TaskResult.BoundPartDone) order.task(i).run(ESTIMATORS, Heartbeat.NONE);
        if (order.address().gatherer() == StageRequest.Gatherer.SUPREMUM) {
          supremum.get().tell(result);
        } else {
          job.accept(result);
        }
        while (!reports.isEmpty()) {
          job.accept(reports.remove());
        }
        observer.accept(order.task(i), job.progress());
      }
    }
    return job.progress();
  }

  /** One bound on each parameter that it covers. */
  public static double[] mse(Bounds bounds, String name, List<Parameter> parameters) {
    return parameters.stream()
        .mapToDouble(each -> bounds.mse(BoundRegistry.parse(name), each).orElseThrow())
        .toArray();
  }

  public static double[][] joint(Bounds bounds) {
    return bounds.first(BoundValue.Matrix.class).orElseThrow().matrix();
  }

  public static BoundValue.AtShifts single(Bounds bounds) {
    return bounds.first(BoundValue.AtShifts.class).orElseThrow();
  }

  /** Every bit of the bounds, as text. */
  public static String json(Bounds bounds) {
    return Json.compact(bounds.known().stream().map(bounds.values()::get).toList());
  }

  public static TrialPlan plan(
      Model model,
      List<String> estimators,
      Sampling sampling,
      Averaging averaging,
      long seed,
      long trials) {
    return new TrialPlan(
        new PriorScenario(model),
        estimators.stream()
            .map(name -> EstimatorSpec.plain(name, EstimatorRegistry.find(name).isPresent(), true))
            .toList(),
        MeasureChoice.NONE,
        sampling,
        averaging,
        seed,
        trials);
  }

  /** Of a plan whose tracks all keep a steady pace. */
  public static TaskResult.Tallies batches(TrialPlan plan, long first, long count) {
    int batch = Pace.STEADY.batchSize(plan.scenario());
    long start = first * batch;
    return run(plan, plan.tracks(), start, Math.min(count * batch, plan.trials() - start));
  }

  public static TrialProgress progress(TrialPlan plan) {
    TrialProgress progress = TrialProgress.none(plan);
    for (Pace pace : Pace.values()) {
      List<Track> tracks = progress.openTracks(plan, pace);
      if (!tracks.isEmpty()) {
        progress =
            new BatchMerger(plan, pace, null, progress).add(run(plan, tracks, 0, plan.trials()));
      }
    }
    return progress;
  }

  public static Tally tally(TrialPlan plan) {
    return progress(plan).total();
  }

  /** Of each method, without the pairs. */
  public static List<MeasuredValue> values(TrialPlan plan, Tally tally) {
    return plan.tracks().stream()
        .filter(track -> track.versus() == null)
        .flatMap(
            track ->
                MeasuredValue.of(plan, track.method(), tally.of(track), plan.measures().measures())
                    .stream())
        .toList();
  }

  private static TaskResult.Tallies run(
      TrialPlan plan, List<Track> tracks, long first, long count) {
    return (TaskResult.Tallies)
        new Task.Trials(plan, first, count, TrialWork.of(tracks)).run(ESTIMATORS, Heartbeat.NONE);
  }

  /** A model with alphas spread evenly in the logarithm over a range, drawn from a seed. */
  public static Model randomModel(
      long seed, int mostChanges, int longestTau, double leastAlpha, double mostAlpha) {
    var random = new SplittableRandom(seed);
    int changes = random.nextInt(1, mostChanges + 1);
    int tau = random.nextInt(2, longestTau + 1);
    List<Double> alpha =
        random
            .doubles(changes + 1, Math.log(leastAlpha), Math.log(mostAlpha))
            .map(StrictMath::exp)
            .boxed()
            .toList();
    double meanRate = StrictMath.exp(random.nextDouble(-2, 4));
    return new Model(
        changes * tau + random.nextInt(1, 9), tau, alpha, Collections.max(alpha) / meanRate);
  }
}
