package org.changebound.segment.summary;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Exponentials;
import org.changebound.numeric.Matrices;
import org.changebound.segment.model.SegmentWeights;
import org.changebound.segment.search.PlacePosterior;

/**
 * The probability of a change after each row, counted from 0, and of each number of changes.
 *
 * @param exact whether every segmentation was summed over
 */
public record RowPosterior(
    double[] changeProbability, SortedMap<Integer, Double> numberOfChanges, boolean exact) {
  private static final int MORE_CHANGES = 24;
  private static final double NEGLIGIBLE = 1e-13;
  // Numbers of changes up to this are always listed, and larger ones if they are at all likely.
  private static final int ALWAYS_LISTED = 10;
  private static final double WORTH_LISTING = 1e-6;

  /** The forward and backward recursions of Fearnhead (2006), in time and memory of rows^2. */
  public static RowPosterior exact(SegmentWeights weights, int found) {
    int rows = weights.rows();
    int most = Math.min(rows - 1, found + found / 2 + MORE_CHANGES);
    // By end, then start: the chance of the previous edge, given an edge at the end.
    double[][] previous = new double[rows + 1][];
    double[] forward = new double[rows + 1];
    // By end: the law of the number of changes before it.
    double[][] numbers = new double[rows + 1][most + 2];
    double[][] oneMore = new double[rows + 1][most + 2];
    oneMore[0][0] = 1;
    int shortest = weights.prior().shortest();
    Arrays.fill(forward, 1, shortest, Double.NEGATIVE_INFINITY);
    for (int end = shortest; end <= rows; end++) {
      double[] chances = new double[end - shortest + 1];
      for (int start = 0; start < chances.length; start++) {
        chances[start] = forward[start] + weights.log(start, end);
      }
      double top = Arrays.stream(chances).max().orElseThrow();
      Exponentials.relativeTo(top, chances, 0, chances.length);
      double sum = Arrays.stream(chances).reduce(0, Double::sum);
      for (int start = 0; start < chances.length; start++) {
        chances[start] /= sum;
        if (chances[start] > NEGLIGIBLE) {
          Matrices.addScaled(numbers[end], chances[start], oneMore[start], most + 1);
        }
      }
      System.arraycopy(numbers[end], 0, oneMore[end], 1, most + 1);
      previous[end] = chances;
      forward[end] = top + FastMath.log(sum) + weights.logHazard();
    }
    double[] edge = new double[rows + 1];
    edge[rows] = 1;
    for (int end = rows; end >= shortest; end--) {
      Matrices.addScaled(edge, edge[end], previous[end], previous[end].length);
    }
    edge[rows] = 0;
    return new RowPosterior(
        Arrays.copyOfRange(edge, 1, rows + 1),
        listed(Arrays.copyOf(numbers[rows], most + 1), 0, found),
        true);
  }

  /**
   * Takes each change, and the chance of one more in each segment, as independent of the others.
   *
   * @param real the probability of each change
   */
  static RowPosterior local(Steps steps, double[] real) {
    double[] byRow = new double[steps.edges()[real.length + 1]];
    DoubleStream.Builder chances = DoubleStream.builder();
    for (int k = 0; k <= real.length; k++) {
      if (k < real.length) {
        chances.add(spread(steps.places(k), real[k], byRow));
      }
      steps
          .furtherPlaces(k)
          .ifPresent(
              more ->
                  chances.add(
                      spread(more, chance(more.peak.logTotal() + steps.logHazardOfMore()), byRow)));
    }
    return new RowPosterior(byRow, numbers(0, chances.build().toArray(), real.length), false);
  }

  /** The law of a number of changes, of which some are certain and the rest independent. */
  static SortedMap<Integer, Double> numbers(int certain, double[] chances, int found) {
    // Only on the numbers that are at all likely.
    double[] law = {1};
    int fewest = certain;
    for (double chance : chances) {
      double[] next = new double[law.length + 1];
      for (int i = 0; i < law.length; i++) {
        next[i] += (1 - chance) * law[i];
        next[i + 1] += chance * law[i];
      }
      int from = next[0] < NEGLIGIBLE ? 1 : 0;
      law = Arrays.copyOfRange(next, from, next.length - (next[law.length] < NEGLIGIBLE ? 1 : 0));
      fewest += from;
    }
    return listed(law, fewest, found);
  }

  /** For a number of changes that was asked for: each change's place given its neighbours. */
  static RowPosterior given(Steps steps) {
    double[] byRow = new double[steps.edges()[steps.changes() + 1]];
    IntStream.range(0, steps.changes()).forEach(k -> spread(steps.places(k), 1, byRow));
    return new RowPosterior(byRow, new TreeMap<>(Map.of(steps.changes(), 1.0)), false);
  }

  static double chance(double logOdds) {
    return 1 / (1 + FastMath.exp(-logOdds));
  }

  private static double spread(PlacePosterior places, double chance, double[] byRow) {
    places.addTo(byRow, 1, chance);
    return chance;
  }

  private static SortedMap<Integer, Double> listed(double[] law, int fewest, int found) {
    SortedMap<Integer, Double> listed = new TreeMap<>();
    for (int number = 0; number < fewest + law.length; number++) {
      double probability = number < fewest ? 0 : law[number - fewest];
      if (number <= ALWAYS_LISTED || number == found || probability > WORTH_LISTING) {
        listed.put(number, probability);
      }
    }
    listed.putIfAbsent(found, 0.0);
    double total = listed.values().stream().mapToDouble(Double::doubleValue).sum();
    listed.replaceAll((number, probability) -> probability / total);
    return listed;
  }
}
