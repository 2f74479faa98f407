package org.changebound.study.trial.answer;

/**
 * How a task calls users' estimators.
 *
 * @param countsFailures whether a failure is a failed trial; otherwise it stops its estimator
 * @param attempts how often a trial is tried, where a crash would stop its estimator
 * @param backOffMillis the wait before the second attempt, which doubles with each further one
 * @param keepsAnswers whether the run has room for more of them
 */
public record CallPolicy(
    boolean countsFailures, int attempts, long backOffMillis, boolean keepsAnswers) {
  /** The first failure stops an estimator, and no answer is kept. */
  public static final CallPolicy ONCE = new CallPolicy(false, 1, 0, false);
}
