package org.changebound.study.trial.answer;

import org.jspecify.annotations.Nullable;

/**
 * Why some trials were given up. It is stored with the run.
 *
 * @param estimator the title of the one at fault; null if the fault is no single estimator's
 * @param task what failed, such as "trial 17"
 * @param trial the one to replay
 */
public record TrialFault(
    @Nullable String estimator, String task, String cause, int attempts, long trial) {}
