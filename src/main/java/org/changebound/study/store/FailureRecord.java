package org.changebound.study.store;

import java.util.List;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.JobFailure;
import org.jspecify.annotations.Nullable;

/**
 * Why work was given up, as it is stored. A failure without a trial stands for the bounds that it
 * names or, where a release named none, for all that are unfinished.
 */
record FailureRecord(
    String task, String cause, int attempts, @Nullable Long trial, @Nullable List<String> bounds) {
  static FailureRecord of(JobFailure failure) {
    return new FailureRecord(
        failure.task(),
        failure.cause(),
        failure.attempts(),
        failure.trial(),
        failure.bounds().stream().map(Bound::name).toList());
  }

  JobFailure toFailure(BoundProgress progress) {
    List<Bound> failed =
        BoundRegistry.inOrder(progress.unfinished().keySet()).stream()
            .filter(bound -> bounds == null ? trial == null : bounds.contains(bound.name()))
            .toList();
    return new JobFailure(task, cause, attempts, trial, failed);
  }
}
