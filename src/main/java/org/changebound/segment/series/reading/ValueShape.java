package org.changebound.segment.series.reading;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.changebound.input.time.Spacing;

/** What a run of values looks like, whatever it is called. Missing values are passed over. */
public final class ValueShape {
  private static final int FEWEST = 10;
  private static final int SAMPLE = 20_000;

  private static final int LARGE = 100;

  private final double[] values;
  private final int ups;
  private final int downs;

  public ValueShape(double[] all) {
    values =
        Arrays.stream(all).allMatch(Double::isFinite)
            ? all
            : Arrays.stream(all).filter(Double::isFinite).toArray();
    int[] moves = Spacing.moves(values);
    ups = moves[0];
    downs = moves[1];
  }

  boolean isConstant() {
    return ups + downs == 0;
  }

  boolean isMonotone() {
    return (ups == 0) != (downs == 0);
  }

  boolean isEvenlySpaced() {
    return isMonotone()
        && Spacing.differences(values)
            .allMatch(step -> Math.abs(step / (values[1] - values[0]) - 1) < 0.15);
  }

  /** 0, 1, 2 and so on, or from 1, either way round. */
  boolean isRowNumber() {
    return isEvenlySpaced()
        && Math.abs(values[1] - values[0]) == 1
        && Math.min(values[0], values[values.length - 1]) <= 1;
  }

  boolean isFractional() {
    return 2 * Arrays.stream(values).filter(value -> value != Math.rint(value)).count()
        > values.length;
  }

  /** As counts do that pass 1,000 later on, and then have points for their thousands. */
  boolean opensWhole() {
    return Arrays.stream(values)
            .takeWhile(value -> value % 1 == 0)
            .anyMatch(value -> value > 100 && value < 1000)
        && Arrays.stream(values).allMatch(value -> value < 1000)
        && downs > 0;
  }

  /** In order, but for a few that were logged late, and mostly distinct. */
  boolean isSortedList() {
    return values.length >= FEWEST
        && 2 * Math.max(ups, downs) > values.length
        && 20 * Math.min(ups, downs) < values.length;
  }

  /** Rising, but for rare corrections and resets. A counter that is named so needs less proof. */
  boolean isRunningTotal(boolean named) {
    return ups >= (named ? 4 : FEWEST - 1) && downs <= ups / (named ? 4 : 8) && !isConstant();
  }

  /**
   * Whether the steps are like waits between random events: large, independent of each other, and
   * as often tiny as not. A running total's steps are counts, which stay near their neighbours.
   */
  boolean stepsAreWaits() {
    return isMonotone()
        && new ValueShape(Spacing.differences(values).map(Math::abs).toArray()).areWaits();
  }

  /**
   * Whether the values scatter like exponential waits, and are too large for counts to do so. Small
   * counts scatter that much by themselves, and are left out of the test.
   */
  boolean areWaits() {
    return scatterLikeWaits(LARGE) && sorted()[Math.min(values.length, SAMPLE) / 2] >= LARGE;
  }

  boolean scatterLikeWaits() {
    return scatterLikeWaits(0);
  }

  /** For two independent waits, (a - b) / (a + b) is uniform, and its square has a mean of 1/3. */
  private boolean scatterLikeWaits(double leastSum) {
    double mean = neighbourScatter(leastSum, sum -> sum * sum);
    return values.length >= FEWEST && mean > 0.22 && mean < 0.55 && sorted()[0] >= 0;
  }

  /** For two Poisson counts of one rate, (a - b)^2 / (a + b) has a mean of 1. */
  boolean scatterLikeCounts() {
    return wereCounted() && neighbourScatter(0, sum -> sum) < 1.8;
  }

  /** Whole numbers that scatter about as much as counts do, or more. */
  public boolean wereCounted() {
    return !isFractional() && neighbourScatter(0, sum -> sum) > 0.5;
  }

  private double neighbourScatter(double leastSum, DoubleUnaryOperator scale) {
    return IntStream.range(1, Math.min(values.length, SAMPLE))
        .filter(i -> values[i] + values[i - 1] >= leastSum)
        .mapToDouble(
            i ->
                (values[i] - values[i - 1])
                    * (values[i] - values[i - 1])
                    / scale.applyAsDouble(values[i] + values[i - 1]))
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  /** Small counts without a zero, as when only the periods with an event have a row. */
  boolean lacksZeros() {
    double[] sorted = sorted();
    return sorted.length > 0 && sorted[0] == 1 && sorted[sorted.length / 2] <= 10;
  }

  /** Unsorted times spread over their range; waits crowd towards 0. */
  boolean crowdTowardsZero() {
    double[] sorted = sorted();
    return !isSortedList()
        && scatterLikeWaits()
        && 2.2 * sorted[sorted.length / 2] < sorted[sorted.length * 19 / 20];
  }

  /** Hours or week numbers that step on by 1, and start again. */
  boolean isCyclic() {
    long restarts =
        IntStream.range(1, values.length).filter(i -> values[i] <= 1 && values[i - 1] >= 6).count();
    long onward =
        IntStream.range(1, values.length).filter(i -> values[i] == values[i - 1] + 1).count();
    return restarts > 0
        && restarts == downs
        && 10 * (onward + restarts) >= 9L * (values.length - 1);
  }

  private double[] sorted() {
    return Arrays.stream(values).limit(SAMPLE).sorted().toArray();
  }
}
