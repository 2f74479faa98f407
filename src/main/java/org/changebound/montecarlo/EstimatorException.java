package org.changebound.montecarlo;

import org.jspecify.annotations.Nullable;

/** A user's estimator failed on one trial. */
public final class EstimatorException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final long trial;

  EstimatorException(String estimator, long trial, String fault, @Nullable Throwable cause) {
    super("the estimator " + estimator + " " + fault + " on trial " + trial, cause);
    this.trial = trial;
  }

  public long trial() {
    return trial;
  }
}
