package org.changebound.study.estimator.user;

import java.util.Map;
import java.util.function.LongFunction;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;

/** An estimator of the user's, which many workers may use at once. */
public sealed interface StudyEstimator permits JavaEstimator, CommandEstimator {
  /**
   * The trials of one task.
   *
   * @param series draws any of them, into an array that the next draw reuses; for one thread
   */
  record Trials(Model model, long first, long count, LongFunction<int[]> series) {}

  /** One worker's use of the estimator for one task. */
  interface Session extends AutoCloseable {
    /** The estimate for the next trial, with NaN for a parameter that is never estimated. */
    double[] estimate(long trial, int[] counts);

    @Override
    void close();
  }

  Session open(Trials trials, Heartbeat heartbeat);

  /** A digest of each part of its code, by a name for that part. */
  Map<String, String> fingerprint();

  /** Ends whatever it has started. */
  default void stop() {}

  /** Refuses an estimate that would spoil the sums. */
  static void checkRange(String name, long trial, Model model, int index, double value) {
    if (!(Math.abs(value) < 1e60)) {
      throw new EstimatorException(
          name, trial, "returned " + value + " for " + model.parameters().get(index), null);
    }
  }
}
