package org.changebound.study.estimator.user;

import org.changebound.model.Model;
import org.changebound.study.estimator.BadAnswerException;
import org.changebound.study.estimator.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * A user's estimator or generator failed on one trial. A subject names it, as in "the estimator
 * mine".
 */
public final class EstimatorException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final long trial;

  /** The detail is none or more sentences, without the last full stop. */
  public EstimatorException(
      String subject, long trial, String fault, String detail, @Nullable Throwable cause) {
    super(
        "%s %s on trial %s%s"
            .formatted(subject, fault, trial, detail.isEmpty() ? "" : ". " + detail),
        cause);
    this.trial = trial;
  }

  public EstimatorException(String subject, long trial, String fault) {
    this(subject, trial, fault, "", null);
  }

  EstimatorException(String subject, long trial, BadAnswerException bad) {
    this(subject, trial, "gave " + bad.given(), bad.fix(), null);
  }

  /** Refuses an estimate that would spoil the sums. */
  static void checkRange(String subject, long trial, Model model, int index, double value) {
    if (!(Math.abs(value) < Estimate.LARGEST)) {
      throw new EstimatorException(
          subject, trial, "returned " + value + " for " + model.parameters().get(index));
    }
  }

  public long trial() {
    return trial;
  }
}
