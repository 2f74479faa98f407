package org.changebound.study.bound.certified;

import org.changebound.model.Model;
import org.changebound.numeric.Matrices;

/**
 * Batches that share one tuning, and together double the trials.
 *
 * @param credits what the proposal's shares have earned in it so far
 */
record Epoch(ProposalTuning tuning, long batchSize, long batchesLeft, double[] credits) {
  private static final double BATCH_SECONDS = 0.25;
  // So that there are early epochs to learn from.
  private static final double FIRST_BATCH_SECONDS = 0.01;

  static Epoch first(Model model) {
    return of(
        ProposalTuning.first(model),
        (long) Math.ceil(FIRST_BATCH_SECONDS / Batch.trialSeconds(model)),
        2);
  }

  static Epoch after(Model model, long trials, ProposalTuning tuning) {
    // An even number, which keeps two cores busy.
    long batches =
        2 * (long) Math.ceil((double) trials * Batch.trialSeconds(model) / BATCH_SECONDS / 2);
    return of(tuning, Math.max(1, trials / batches), batches);
  }

  private static Epoch of(ProposalTuning tuning, long batchSize, long batches) {
    return new Epoch(tuning, batchSize, batches, new double[tuning.shares().length]);
  }

  Epoch plus(Batch.Result batch) {
    double[] sum = credits.clone();
    Matrices.addScaled(sum, 1, batch.credits(), sum.length);
    return new Epoch(tuning, batchSize, batchesLeft - 1, sum);
  }
}
