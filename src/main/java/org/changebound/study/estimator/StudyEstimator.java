package org.changebound.study.estimator;

import java.util.Map;
import org.changebound.base.Heartbeat;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.text.Text;

/**
 * An estimator as the trial loop sees it, ours or a user's; many workers may use it at once. To add
 * a built-in one, implement this and list it in {@link EstimatorRegistry}.
 */
public interface StudyEstimator {

  /** One worker's use of the estimator for one range of trials. */
  interface Session extends AutoCloseable {
    /**
     * The estimate for the next trial. Of the trial's truth it may read the number of changes, if
     * it is told that, and nothing else.
     */
    Estimate estimate(long number, Trial trial);

    /**
     * The time that the last estimate took, given how long the caller waited for it; NaN if that is
     * not known.
     */
    default double seconds(double waited) {
      return waited;
    }

    @Override
    default void close() {}
  }

  /** Whether an estimator learns the true number of changes. */
  enum Told {
    ALWAYS,
    NEVER,
    /** Beside a model, and elsewhere with {@code told-count = true}. */
    ON_REQUEST
  }

  /** As a study lists it. */
  String name();

  /** For figures and the page. */
  default String title() {
    return name();
  }

  default Told told() {
    return Told.NEVER;
  }

  /**
   * Whether a trial takes about as long as its scenario's steps say. It sets the batch size, so it
   * can never change.
   */
  default boolean keepsPace() {
    return false;
  }

  /** Refuses, before any work, a block of options or a scenario that it cannot take. */
  default void check(ConfigEntry options, Scenario scenario) {
    if (!options.keys().isEmpty()) {
      throw options.error(
          "%s takes no options. Remove %s.".formatted(name(), Text.few(options.keys())));
    }
  }

  Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat);

  /** Of each part of its code that may change. */
  default Fingerprint fingerprint() {
    return new Fingerprint(Map.of());
  }

  /** Ends whatever it has started. */
  default void stop() {}
}
