package org.changebound.study.result;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.changebound.study.spec.Study;

/** Where a run stands. */
public enum RunState {
  RUNNING,
  FINISHED,
  INTERRUPTED,
  FAILED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The state of a run that is no longer going. */
  public static RunState atRest(Study study, List<PointState> points) {
    if (points.stream().anyMatch(point -> !point.failures().isEmpty())) {
      return FAILED;
    }
    boolean whole =
        IntStream.range(0, points.size()).allMatch(i -> points.get(i).finishes(study.planAt(i)));
    return whole ? FINISHED : INTERRUPTED;
  }
}
