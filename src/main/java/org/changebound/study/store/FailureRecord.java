package org.changebound.study.store;

import java.util.List;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.JobFailure;
import org.jspecify.annotations.Nullable;

/**
 * Why some bounds were given up, as it is stored.
 *
 * @param bounds null where a release named none; it then stands for all that are unfinished
 */
record FailureRecord(String task, String cause, int attempts, @Nullable List<String> bounds) {
  static FailureRecord of(JobFailure failure) {
    return new FailureRecord(
        failure.task(),
        failure.cause(),
        failure.attempts(),
        failure.bounds().stream().map(Bound::name).toList());
  }

  JobFailure toFailure(BoundProgress progress) {
    List<Bound> failed =
        BoundRegistry.inOrder(progress.unfinished().keySet()).stream()
            .filter(bound -> bounds == null || bounds.contains(bound.name()))
            .toList();
    return JobFailure.ofBounds(task, cause, attempts, failed);
  }
}
