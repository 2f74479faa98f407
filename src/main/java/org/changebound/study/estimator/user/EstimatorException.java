package org.changebound.study.estimator.user;

import org.changebound.model.Model;
import org.jspecify.annotations.Nullable;

/** A user's estimator failed on one trial. */
public final class EstimatorException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final long trial;

  public EstimatorException(String estimator, long trial, String fault, @Nullable Throwable cause) {
    this(estimator, trial, fault, "", cause);
  }

  /** The detail is one or more sentences, without the last full stop. */
  EstimatorException(
      String estimator, long trial, String fault, String detail, @Nullable Throwable cause) {
    super(
        "the estimator %s %s on trial %s%s"
            .formatted(estimator, fault, trial, detail.isEmpty() ? "" : ". " + detail),
        cause);
    this.trial = trial;
  }

  /** Refuses an estimate that would spoil the sums. */
  static void checkRange(String name, long trial, Model model, int index, double value) {
    if (!(Math.abs(value) < 1e60)) {
      throw new EstimatorException(
          name, trial, "returned " + value + " for " + model.parameters().get(index), null);
    }
  }

  public long trial() {
    return trial;
  }
}
