package org.changebound.study.result;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one point has left, at the present prices.
 *
 * @param trials those of the track that has the most left
 */
public record PointPace(double trials, double trialCoreSeconds, double boundCoreSeconds) {
  /** The run's trials a second, shared out as the points share the workers: equally in time. */
  public static double[] trialsPerSecond(List<PointPace> points, double ofTheRun) {
    double[] weights =
        points.stream()
            .mapToDouble(
                each -> each.trialCoreSeconds > 0 ? each.trials / each.trialCoreSeconds : 0)
            .toArray();
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight > 0 ? ofTheRun * weight / sum : 0).toArray();
  }

  /**
   * When each point ends, if the last does so at the given time. The bounds come first, point by
   * point. The trials then take turns, so each point ends once all have had as much as it needs.
   */
  public static double[] secondsLeft(List<PointPace> points, double ofTheRun) {
    double[] ends = new double[points.size()];
    double elapsed = 0;
    for (int point = 0; point < ends.length; point++) {
      elapsed += points.get(point).boundCoreSeconds;
      ends[point] = points.get(point).boundCoreSeconds > 0 ? elapsed : 0;
    }
    List<Integer> quickestFirst =
        IntStream.range(0, ends.length)
            .filter(point -> points.get(point).trialCoreSeconds > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(point -> points.get(point).trialCoreSeconds))
            .toList();
    for (int rank = 0; rank < quickestFirst.size(); rank++) {
      double own = points.get(quickestFirst.get(rank)).trialCoreSeconds;
      ends[quickestFirst.get(rank)] = elapsed + own * (quickestFirst.size() - rank);
      elapsed += own;
    }
    double last = elapsed;
    return Arrays.stream(ends).map(end -> end > 0 ? ofTheRun * end / last : 0).toArray();
  }
}
