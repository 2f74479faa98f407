package org.changebound.study.estimator;

import java.util.Map;
import java.util.TreeMap;

/**
 * The fingerprints of a study's code.
 *
 * @param series of what draws them: Commons RNG and the users' generators
 * @param estimators by {@link EstimatorSpec#owner}
 */
public record StudyCode(Fingerprint series, Map<String, Fingerprint> estimators) {
  /** All parts together. */
  public Fingerprint whole() {
    Map<String, String> parts = new TreeMap<>(series.parts());
    estimators.values().forEach(each -> parts.putAll(each.parts()));
    return new Fingerprint(parts);
  }
}
