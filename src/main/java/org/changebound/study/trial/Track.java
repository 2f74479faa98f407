package org.changebound.study.trial;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is summed, stopped and stored by itself at each point: one method's measures, or their
 * differences from another's.
 *
 * @param method an estimator's index; the number of estimators for the best possible
 * @param versus for a pair, the index of the reference
 */
public record Track(int method, @Nullable Integer versus) {
  public static Track of(int method) {
    return new Track(method, null);
  }

  /** The tracks of a pair's two methods; none for any other track. */
  public List<Track> members() {
    return versus == null ? List.of() : List.of(of(method), of(versus));
  }
}
