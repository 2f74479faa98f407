package org.changebound.study.trial.answer;

import java.util.Arrays;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.trial.scenario.Trial;
import org.jspecify.annotations.Nullable;

/**
 * All that one call of an estimator gave.
 *
 * @param estimate null if it failed
 * @param trouble why it failed. Beside an estimate, why an earlier attempt did; otherwise null.
 * @param seconds NaN if that is not known
 * @param series only where a user's generator drew it, since we cannot draw that again ourselves
 */
public record Answer(
    @Nullable Estimate estimate, @Nullable String trouble, float seconds, @Nullable Series series) {
  /** What tells a generated series from another, and its truth. */
  public record Series(int checksum, double[] truth) {
    static Series of(Trial trial) {
      return new Series(Arrays.hashCode(trial.counts()), trial.truth());
    }
  }
}
