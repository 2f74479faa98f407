package org.changebound.study.estimator;

import java.util.Map;
import org.changebound.base.Heartbeat;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;

/**
 * An estimator as the trial loop sees it, ours or a user's; many workers may use it at once. To add
 * a built-in one, implement this and list it in {@link EstimatorRegistry}.
 */
public interface StudyEstimator {
  /** One worker's use of the estimator for one range of trials. */
  interface Session extends AutoCloseable {
    /**
     * The estimate for the next trial. For M changes, it has M + 1 rates and then the last sample
     * before each change, with NaN for what is not estimated. It must not look at the trial's
     * truth.
     */
    double[] estimate(long number, Trial trial);

    @Override
    default void close() {}
  }

  /** As a study lists it. */
  String name();

  /** For figures and the page. */
  default String title() {
    return name();
  }

  default boolean needsPosterior() {
    return false;
  }

  Session open(TrialRange range, Heartbeat heartbeat);

  /** A digest of each part of a user's code, by a name for that part. */
  default Map<String, String> fingerprint() {
    return Map.of();
  }

  /** Ends whatever it has started. */
  default void stop() {}
}
