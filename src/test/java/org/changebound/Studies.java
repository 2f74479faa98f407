package org.changebound;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.changebound.base.Pulse;
import org.changebound.model.Model;
import org.changebound.study.BoundJob;
import org.changebound.study.BoundKind;
import org.changebound.study.BoundProgress;
import org.changebound.study.Bounds;
import org.changebound.study.Estimators;
import org.changebound.study.PointState;
import org.changebound.study.Stage;
import org.changebound.study.Study;
import org.changebound.study.StudyFile;
import org.changebound.study.Tally;
import org.changebound.study.Task;
import org.changebound.study.TaskResult;
import org.changebound.study.TrialPlan;

/** Studies from text, and their work done on the calling thread. */
public final class Studies {
  public static final Estimators ESTIMATORS = Estimators.with(List.of());

  private Studies() {}

  public static StudyFile file(String body, String... overrides) {
    return StudyFile.parse("study {\n" + body + "\n}", "test.conf", List.of(overrides), ESTIMATORS);
  }

  public static Bounds bounds(Model model) {
    return bounds(model, 65_536, BoundKind.values());
  }

  public static Bounds bounds(Model model, long blockSize, BoundKind... kinds) {
    Study study = Study.ofBounds(List.of(model), List.of(kinds));
    var job =
        new BoundJob(model, study.boundsAt(0), PointState.fresh(study, 0).bounds(), blockSize);
    return finish(job).bounds();
  }

  public static BoundProgress finish(BoundJob job) {
    BoundJob.Step step = job.next();
    while (!(step instanceof BoundJob.Done)) {
      step = advance(job, step);
    }
    return job.progress();
  }

  public static BoundJob.Step advance(BoundJob job, BoundJob.Step step) {
    if (step instanceof BoundJob.SolveEllipsoid solve) {
      return job.accept(solve.task().run(ESTIMATORS, Pulse.NONE)).orElseThrow();
    }
    Stage stage = ((BoundJob.RunStage) step).stage();
    Optional<BoundJob.Step> next = Optional.empty();
    // Backwards, as nothing may depend on the order of results.
    for (long i = stage.size() - 1; i >= 0; i--) {
      next = job.accept(stage.task().apply(i).run(ESTIMATORS, Pulse.NONE));
    }
    return next.orElseThrow();
  }

  public static TaskResult.Batches batches(TrialPlan plan, long first, int count) {
    return (TaskResult.Batches) new Task.Trials(plan, first, count).run(ESTIMATORS, Pulse.NONE);
  }

  public static Tally tally(TrialPlan plan) {
    return batches(plan, 0, (int) plan.batches()).tallies().stream()
        .reduce(Tally::plus)
        .orElseThrow();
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
