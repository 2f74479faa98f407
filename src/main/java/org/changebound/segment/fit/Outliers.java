package org.changebound.segment.fit;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.NeighbourPairs;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.series.Observations;

/**
 * Finds rows that say nothing of the rate around them: zeros that are scattered far more often than
 * chance allows, as when a counter is down, and single rows that stand out from both sides.
 */
final class Outliers {
  private static final int FEWEST_ROWS = 20;
  // The rows on each side that give a row's level: for a lone outlier, and among dropped rows.
  private static final int SIDE = 5;
  private static final int WIDE_SIDE = 15;
  // The chance that a series without outliers is given one.
  private static final double FALSE_OUTLIER = 0.003;
  // A zero is improbable if its chance is under this. Improbable zeros are outliers once they come
  // in so many runs, and so many times more often than expected.
  private static final double ODD_ZERO = 0.05;
  private static final int FEWEST_RUNS = 3;
  private static final double TOO_OFTEN = 8;
  // With more zeros than this share, they are the rule.
  private static final double MOST_ZEROS = 0.6;
  private static final int ROWS_SAMPLED = 5000;
  private static final int ROUNDS = 3;

  private final double[] sizeExposure;
  private final double factor;

  /**
   * Nothing is sought yet.
   *
   * @param sizeExposure what each row's negative binomial size is in proportion to
   * @param factor of every count
   */
  Outliers(double[] sizeExposure, double factor) {
    this.sizeExposure = sizeExposure;
    this.factor = factor;
  }

  /** One lone row may be the burst that was sought, so it may be kept. */
  BitSet find(Observations data, boolean keepsOne) {
    if (data.rows() - data.missingRows() < FEWEST_ROWS) {
      return new BitSet();
    }
    BitSet zeros = excessZeros(data);
    Observations rest = data.without(zeros);
    var lone = new BitSet();
    // Outliers inflate the scatter, and so hide each other.
    for (int round = 0, before = -1;
        round < ROUNDS && lone.cardinality() != before && (round == 0 || !lone.isEmpty());
        round++) {
      before = lone.cardinality();
      lone = lone(rest, rest.without(lone));
    }
    lone.or(zeros);
    return keepsOne && lone.cardinality() < 2 ? new BitSet() : lone;
  }

  private BitSet excessZeros(Observations data) {
    var zeros = new BitSet();
    for (int row = 0; row < data.rows(); row++) {
      zeros.set(row, data.counts()[row] == 0 && data.exposure()[row] > 0);
    }
    double share = zeros.cardinality() / (double) (data.rows() - data.missingRows());
    if (zeros.cardinality() < FEWEST_RUNS || share > MOST_ZEROS) {
      return new BitSet();
    }
    Observations others = data.without(zeros);
    var surprise = new Surprise(others);
    IntToDoubleFunction rates = quieterSide(others);
    // A longer run of zeros than scattered ones would make is a segment.
    double longest = Math.max(2, FastMath.log(0.01 / data.rows()) / FastMath.log(share));
    IntToDoubleFunction chance =
        row -> FastMath.exp(-surprise.of(row, 0, rates.applyAsDouble(row) * data.exposure()[row]));
    var odd = new BitSet();
    int runs = 0;
    for (int start = zeros.nextSetBit(0), end; start >= 0; start = zeros.nextSetBit(end)) {
      end = zeros.nextClearBit(start);
      if (end - start <= longest) {
        IntStream.range(start, end)
            .filter(row -> chance.applyAsDouble(row) < ODD_ZERO)
            .forEach(odd::set);
        runs += odd.length() > start ? 1 : 0;
      }
    }
    // The stride is odd, and no multiple of 3 or 7, so as not to keep to one part of a cycle.
    int stride = 1 + 42 * (data.rows() / ROWS_SAMPLED / 42);
    double expected =
        stride
            * IntStream.iterate(0, row -> row < data.rows(), row -> row + stride)
                .mapToDouble(chance)
                .filter(each -> each < ODD_ZERO)
                .sum();
    return runs >= FEWEST_RUNS && runs > TOO_OFTEN * expected ? odd : new BitSet();
  }

  /** The lesser of the rates before and after a row; 0 if neither side has a row. */
  private static IntToDoubleFunction quieterSide(Observations data) {
    var totals = new RunningTotals(data);
    return row -> {
      double before = totals.rate(Math.max(0, row - WIDE_SIDE), row);
      double after = totals.rate(row + 1, Math.min(data.rows(), row + 1 + WIDE_SIDE));
      return before == 0 || after == 0 ? before + after : Math.min(before, after);
    };
  }

  /** Tests each row against its neighbours, leaving out those that may be outliers themselves. */
  private BitSet lone(Observations data, Observations calm) {
    var surprise = new Surprise(calm);
    var totals = new RunningTotals(calm);
    int rows = data.rows();
    // That far out, a normal tail probability is about exp(-z^2 / 2) / 12.
    double least = FastMath.log(rows / FALSE_OUTLIER / 12);
    var lone = new BitSet();
    for (int row = 0; row < rows; row++) {
      double exposure = data.exposure()[row];
      double count = (double) data.counts()[row];
      // Near an end of the series, the one side stands for both.
      double before = row < 2 ? Double.NaN : exposure * rate(totals, Math.max(0, row - SIDE), row);
      if (exposure == 0 || (count - before) * (count - before) <= least * before) {
        continue;
      }
      double after =
          row + 2 >= rows
              ? before
              : exposure * rate(totals, row + 1, Math.min(rows, row + 1 + SIDE));
      before = Double.isNaN(before) ? after : before;
      after = Double.isNaN(after) ? before : after;
      double nearest = count > before ? Math.max(before, after) : Math.min(before, after);
      if ((count - before) * (count - after) > 0
          && (count - nearest) * (count - nearest) > least * nearest
          && surprise.of(row, count, nearest) > least
          && isAlone(data, row, nearest / exposure)) {
        lone.set(row);
      }
    }
    return lone;
  }

  /** Whether each neighbour is nearer to the usual rate than to this row's, in square roots. */
  private static boolean isAlone(Observations data, int row, double usual) {
    IntToDoubleFunction height =
        at -> Math.sqrt((double) data.counts()[at] / data.exposure()[at]) - Math.sqrt(usual);
    return IntStream.of(row - 1, row + 1)
        .filter(next -> next >= 0 && next < data.rows() && data.exposure()[next] > 0)
        .allMatch(next -> height.applyAsDouble(next) / height.applyAsDouble(row) < 0.5);
  }

  private static double rate(RunningTotals totals, int from, int to) {
    double exposure = totals.exposure(from, to);
    return exposure > 0 ? (totals.count(from, to) + 0.5) / exposure : Double.NaN;
  }

  /**
   * The log likelihood of a count at its own mean, less that at another. It is the lesser under two
   * laws of the noise, as either may be the true one: a negative binomial, and a constant excess.
   */
  private final class Surprise {
    private final double size;
    private final double dispersion;

    Surprise(Observations calm) {
      size = new NeighbourPairs(calm, 1).negativeBinomialSize(factor);
      dispersion = Double.isFinite(size) ? Math.max(factor, PoissonCheck.dispersion(calm)) : factor;
    }

    double of(int row, double count, double mean) {
      double own = count == 0 ? 0 : count * FastMath.log(count / mean);
      double constant = (own - count + mean) / dispersion;
      double shape = size * sizeExposure[row];
      return Double.isFinite(size)
          ? Math.min(
              constant,
              (own - (count + shape) * FastMath.log((count + shape) / (mean + shape))) / factor)
          : constant;
    }
  }
}
