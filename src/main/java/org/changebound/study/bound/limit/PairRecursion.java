package org.changebound.study.bound.limit;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.numeric.GammaFunctions;

/**
 * The part of the least mean square error that comes from the series with one total count.
 *
 * <p>With p_a the probability of a series and a change at a, and S their sum, that is the sum over
 * series of (1/S) sum_(a&lt;b) (b-a)^2 p_a p_b. Writing 1/S as the integral of exp(-u S) makes it a
 * product along the running count, and so a forward recursion. The rates follow with their
 * posterior means in place of a and b. docs/method.md has the derivation.
 */
final class PairRecursion {
  /** The sums that each running count carries for each rung of u, side by side. */
  static final int SUMS = 11;

  // Each is weighted by exp(-u S) so far: 1, and the sum of y = u p over the earlier places.
  private static final int MASS = 0;
  private static final int EARLIER = 1;
  // Then three each: the sums of y x and y x^2, and the sum over pairs. For the change, x is the
  // distance from the current place; for a rate it is the posterior mean, less a constant.
  private static final int CHANGE = 2;
  private static final int BEFORE = 5;
  private static final int AFTER = 8;

  // With priors this far apart, the corridor's series have a negligible error, and are skipped.
  private static final double OUT_OF_REACH = -90;

  private final Corridor corridor;
  private final double stepReach;
  private final LaplaceQuadrature ladder;
  private final double centreBefore;
  private final double centreAfter;
  private final double[] weights;
  private double[][] previous;
  private double[][] current;

  private PairRecursion(Corridor corridor, Truncation truncation) {
    this.corridor = corridor;
    stepReach = truncation.stepReach(corridor.window);
    ladder = new LaplaceQuadrature(corridor.rungs);
    int middle = corridor.places.at()[corridor.sections.length / 2];
    centreBefore = corridor.rateBefore(middle, corridor.rate * middle);
    centreAfter = corridor.rateAfter(middle, corridor.rate * middle);
    int widest =
        Arrays.stream(corridor.sections)
            .mapToInt(section -> section.logRatio().length)
            .max()
            .orElseThrow();
    weights = new double[widest];
    previous = new double[widest][SUMS * corridor.rungs];
    current = new double[widest][SUMS * corridor.rungs];
  }

  /** The logarithms of the errors of the change, and of the rates beyond those with it known. */
  static double[] logErrors(
      Window window, PlacePrior places, long total, Truncation truncation, Heartbeat heartbeat) {
    var corridor = new Corridor(window, places, total, truncation);
    if (corridor.likeliest < OUT_OF_REACH) {
      return DoubleStream.generate(() -> Double.NEGATIVE_INFINITY)
          .limit(TotalScan.ERRORS)
          .toArray();
    }
    var recursion = new PairRecursion(corridor, truncation);
    recursion.begin();
    for (int place = 1; place < places.at().length; place++) {
      heartbeat.beat();
      recursion.advance(place);
    }
    return recursion.end();
  }

  private void begin() {
    Corridor.Section section = corridor.sections[0];
    double mean = corridor.rate * corridor.places.gapBefore(0);
    for (int cell = 0; cell < section.logRatio().length; cell++) {
      double mass = (double) section.stride() * poisson(section.count(cell), mean);
      int live = ladder.climb(corridor.logLeastU + section.logRatio()[cell]);
      for (int rung = 0; rung < live; rung++) {
        current[cell][SUMS * rung + MASS] = mass;
      }
      weigh(0, cell, live);
    }
  }

  private void advance(int place) {
    double[][] spare = previous;
    previous = current;
    current = spare;
    Corridor.Section from = corridor.sections[place - 1];
    Corridor.Section to = corridor.sections[place];
    double mean = corridor.rate * corridor.places.gapBefore(place);
    long least = (long) Math.ceil(Math.max(0, mean - stepReach * Math.sqrt(mean)));
    long most = (long) (mean + stepReach * (Math.sqrt(mean) + stepReach / 4));
    // With equal strides, a few steps recur in every cell.
    double[] known =
        new double[from.stride() == to.stride() ? (int) ((most - least) / to.stride()) + 1 : 0];
    for (int cell = 0; cell < to.logRatio().length; cell++) {
      long count = to.count(cell);
      int first = (int) Math.max(0, -Math.floorDiv(most - count, from.stride()) - from.first());
      int last =
          (int)
              Math.min(
                  from.logRatio().length - 1,
                  Math.floorDiv(count - least, from.stride()) - from.first());
      long step = count - from.count(first);
      for (int i = 0, slot = (int) ((step - least) / to.stride());
          i <= last - first;
          i++, slot--, step -= from.stride()) {
        weights[i] = known.length == 0 ? 0 : known[slot];
        if (weights[i] == 0) {
          weights[i] = (double) to.stride() * poisson(step, mean);
          if (known.length > 0) {
            known[slot] = weights[i];
          }
        }
      }
      int live = ladder.climb(corridor.logLeastU + to.logRatio()[cell]);
      RowSums.combine(current[cell], SUMS * live, previous, first, weights, last - first + 1);
      weigh(place, cell, live);
    }
  }

  /** Adds a change at this place to each sum, for the rungs that the ladder has just climbed. */
  private void weigh(int place, int cell, int live) {
    int at = corridor.places.at()[place];
    double count = (double) corridor.sections[place].count(cell);
    double gap = corridor.places.gapBefore(place);
    double before = corridor.rateBefore(at, count) - centreBefore;
    double after = corridor.rateAfter(at, count) - centreAfter;
    double[] row = current[cell];
    for (int rung = 0, i = 0; rung < live; rung++, i += SUMS) {
      double y = ladder.y[rung];
      double decay = ladder.decay[rung];
      double here = y * row[i + MASS];
      double earlier = row[i + EARLIER];
      double distances = row[i + CHANGE] + gap * earlier;
      double squares = row[i + CHANGE + 1] + gap * (row[i + CHANGE] + distances);
      row[i + MASS] *= decay;
      row[i + EARLIER] = decay * (earlier + here);
      row[i + CHANGE] = decay * distances;
      row[i + CHANGE + 1] = decay * squares;
      row[i + CHANGE + 2] = decay * (row[i + CHANGE + 2] + y * squares);
      weighRate(row, i + BEFORE, before, y, decay, here, earlier);
      weighRate(row, i + AFTER, after, y, decay, here, earlier);
    }
  }

  private static void weighRate(
      double[] row, int i, double mean, double y, double decay, double here, double earlier) {
    double squares = row[i + 1] + mean * (mean * earlier - 2 * row[i]);
    row[i] = decay * (row[i] + here * mean);
    row[i + 1] = decay * (row[i + 1] + here * mean * mean);
    row[i + 2] = decay * (row[i + 2] + y * squares);
  }

  private double[] end() {
    int place = corridor.sections.length - 1;
    Corridor.Section section = corridor.sections[place];
    double mean = corridor.rate * (corridor.window.length() - corridor.places.at()[place]);
    int[] pairs = {CHANGE + 2, BEFORE + 2, AFTER + 2};
    double[] errors = new double[pairs.length];
    for (int cell = 0; cell < section.logRatio().length; cell++) {
      double weight = poisson(corridor.total - section.count(cell), mean);
      for (int rung = 0; rung < corridor.rungs; rung++, weight /= 3) {
        for (int i = 0; i < pairs.length; i++) {
          errors[i] += weight * current[cell][SUMS * rung + pairs[i]];
        }
      }
    }
    return Arrays.stream(errors)
        .map(
            error -> FastMath.log(Math.max(error, 0) * LaplaceQuadrature.STEP) - corridor.logLeastU)
        .toArray();
  }

  private static double poisson(long count, double mean) {
    return FastMath.exp(GammaFunctions.logPoisson((double) count, mean));
  }
}
