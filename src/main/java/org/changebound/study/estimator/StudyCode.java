package org.changebound.study.estimator;

import java.util.Map;
import java.util.stream.Stream;

/**
 * The fingerprints of a study's code.
 *
 * @param series of what draws them: Commons RNG and the users' generators
 * @param estimators by {@link EstimatorSpec#owner}
 */
public record StudyCode(Fingerprint series, Map<String, Fingerprint> estimators) {
  /** All parts together. */
  public Fingerprint whole() {
    return Fingerprint.ofAll(Stream.concat(Stream.of(series), estimators.values().stream()));
  }
}
