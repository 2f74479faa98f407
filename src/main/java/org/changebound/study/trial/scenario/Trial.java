package org.changebound.study.trial.scenario;

import java.util.Arrays;
import java.util.List;
import org.changebound.study.estimator.exact.Posterior;
import org.jspecify.annotations.Nullable;

/** One series with its truth, in arrays that the next trial reuses. */
public interface Trial {
  int[] counts();

  /** The same, also from a scenario whose counts do not fit in an int. */
  default long[] longCounts() {
    return Arrays.stream(counts()).asLongStream().toArray();
  }

  /** For K changes: the K + 1 rates, and then the last sample before each change. */
  double[] truth();

  /** The true number of changes, K. */
  default int changes() {
    return truth().length / 2;
  }

  /** The true rate of each sample, where the truth's rates do not give it. */
  default double @Nullable [] signal() {
    return null;
  }

  /** This trial and some that follow, if they cannot be drawn a second time; otherwise none. */
  default List<Trial> drawnAhead() {
    return List.of();
  }

  /** The importance weight: the series' density in the scenario, over the one it was drawn with. */
  default double weight() {
    return 1;
  }

  default Posterior posterior() {
    throw new IllegalStateException("only a scenario with a prior has a posterior");
  }
}
