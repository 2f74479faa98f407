package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.measure.WeightedMean;

/**
 * The sums of every measure over some trials, and of what else is noted on each.
 *
 * @param byName for each estimator in turn, and then for the best possible. The keys are part of
 *     the stored format.
 */
public record MeasureSums(Map<String, List<MeanSums>> byName) {
  /** The time for each call. It is the only thing here that differs from run to run. */
  static final String SECONDS = "call seconds";

  /** Each series' length, in the place of the first estimator. */
  static final String LENGTH = "series length";

  /** Beside a model, only the trials with the wrong number of changes count for this. */
  static final String MISCOUNTED = "wrong count";

  /**
   * Beside a model, only the trials with a change outside the series or a negative rate count for
   * this.
   */
  static final String IMPOSSIBLE = "impossible value";

  public static MeasureSums empty() {
    return new MeasureSums(new TreeMap<>());
  }

  /** Empty sums if nothing was added there. */
  public MeanSums of(String name, int column) {
    List<MeanSums> columns = byName.getOrDefault(name, List.of());
    return column < columns.size() ? columns.get(column) : new MeanSums();
  }

  /** The sums to add to, in place. */
  MeanSums open(String name, int column) {
    List<MeanSums> columns = byName.computeIfAbsent(name, first -> new ArrayList<>());
    while (columns.size() <= column) {
      columns.add(new MeanSums());
    }
    return columns.get(column);
  }

  MeasureSums plus(MeasureSums other) {
    Map<String, List<MeanSums>> merged = new TreeMap<>(byName);
    other.byName.forEach(
        (name, columns) ->
            merged.put(
                name,
                IntStream.range(
                        0, Math.max(columns.size(), byName.getOrDefault(name, List.of()).size()))
                    .mapToObj(column -> of(name, column).plus(other.of(name, column)))
                    .toList()));
    return new MeasureSums(merged);
  }

  /** The mean time of one call; empty if none was timed. */
  public Optional<WeightedMean> seconds(int estimator) {
    return of(SECONDS, estimator).mean(0);
  }

  /** The trials beside a model on which an estimator did not give K changes. */
  public long miscounted(int estimator) {
    return of(MISCOUNTED, estimator).trials(0);
  }

  /**
   * The trials beside a model on which an estimator gave a change outside the series, or a negative
   * rate.
   */
  public long impossible(int estimator) {
    return of(IMPOSSIBLE, estimator).trials(0);
  }
}
