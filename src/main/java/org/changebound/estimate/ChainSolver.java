package org.changebound.estimate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Pulse;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.numeric.Exponentials;
import org.changebound.numeric.Largest;

/**
 * The recursion over segment ends, for any model.
 *
 * <p>A backward pass finds, for each segment and start, the best score and the total mass of all
 * that follows. A forward pass then follows the best choices for the MAP, and pushes probability
 * along the same steps for the posterior mean. Segment k can start after k to k*tau samples.
 */
final class ChainSolver implements ExactSolver {
  // 16 MiB of tables for all segments together.
  private static final int MAX_TABLE_ENTRIES = 1 << 20;
  // Up to 8 MiB of step weights are kept for the forward pass; more are computed again.
  private static final long MAX_KEPT_TERMS = 1 << 20;
  // Rows are exponentiated together, in runs long enough for vector code and short enough for L1.
  private static final int TERMS_PER_RUN = 2048;
  private static final double NEGLIGIBLE_PROBABILITY = 1e-16;

  private final int length;
  private final int tau;
  private final int changes;
  private final int[] changeIndex;
  private final Pulse pulse;
  private final SegmentTerms[] terms;
  // ln(beta + n) and 1 / (beta + n), for a segment of n samples.
  private final double[] logExposure;
  private final double[] inverseExposure;
  private final boolean keepsWeights;
  private final int[] firstRow;

  // sums[t] is the count of the first t samples.
  private final long[] sums;
  // One row of tau weights for each segment and start.
  private final double[] weights;
  private final double[][] bestScore;
  private final double[][] logMass;
  private final double[][] rowTotal;
  private double[] startProbability;
  private double[] endProbability;
  private final double[] map;
  private final double[] mean;

  ChainSolver(Model model, long expectedSeries, Pulse pulse) {
    length = model.length();
    tau = model.tau();
    changes = model.changes();
    changeIndex = Parameter.changeIndices(model);
    this.pulse = pulse;
    long termCount = ExactSolver.termCount(model);
    int entries = (int) (Math.min(expectedSeries * termCount, MAX_TABLE_ENTRIES) / (changes + 1));
    terms =
        model.alpha().stream()
            .map(alpha -> new SegmentTerms(alpha, entries))
            .toArray(SegmentTerms[]::new);
    logExposure =
        IntStream.rangeClosed(0, length).mapToDouble(n -> FastMath.log(model.beta() + n)).toArray();
    inverseExposure =
        IntStream.rangeClosed(0, length).mapToDouble(n -> 1 / (model.beta() + n)).toArray();
    keepsWeights = termCount <= MAX_KEPT_TERMS;
    firstRow = new int[changes + 1];
    for (int k = 0; k < changes; k++) {
      firstRow[k + 1] = firstRow[k] + k * (tau - 1) + 1;
    }
    sums = new long[length + 1];
    weights = new double[keepsWeights ? firstRow[changes] * tau : tau];
    bestScore = new double[changes + 1][length];
    logMass = new double[changes + 1][length];
    rowTotal = new double[changes][length];
    startProbability = new double[length];
    endProbability = new double[length];
    map = new double[model.dimension()];
    mean = new double[model.dimension()];
  }

  @Override
  public void solve(int[] counts) {
    long total = 0;
    for (int t = 0; t < counts.length; t++) {
      total += counts[t];
      sums[t + 1] = total;
    }
    for (SegmentTerms segment : terms) {
      segment.prepareFor(total);
    }
    weighLastSegment();
    int rowsPerRun = keepsWeights ? Math.max(1, TERMS_PER_RUN / tau) : 1;
    for (int k = changes - 1; k >= 0; k--) {
      for (int start = k; start <= k * tau; start += rowsPerRun) {
        weighRows(k, start, Math.min(start + rowsPerRun, k * tau + 1));
      }
    }
    followBestSteps();
    pushProbability();
  }

  private void weighLastSegment() {
    SegmentTerms segment = terms[changes];
    for (int start = changes; start <= changes * tau; start++) {
      long count = sums[length] - sums[start];
      double mass = segment.mass(count, logExposure[length - start]);
      logMass[changes][start] = mass;
      bestScore[changes][start] = mass + segment.scoreOverMass(count, logExposure[length - start]);
    }
  }

  private int rowOffset(int k, int start) {
    return keepsWeights ? (firstRow[k] + start - k) * tau : 0;
  }

  /** Weighs each length of segment k, with all that follows it, for the starts in [from, to). */
  private void weighRows(int k, int from, int to) {
    pulse.beat();
    for (int start = from; start < to; start++) {
      logRow(k, start);
    }
    int first = rowOffset(k, from);
    Exponentials.relativeTo(0, weights, first, first + (to - from) * tau);
    for (int start = from; start < to; start++) {
      double total = 0;
      int row = rowOffset(k, start);
      for (int i = row; i < row + tau; i++) {
        total += weights[i];
      }
      rowTotal[k][start] = total;
      logMass[k][start] += FastMath.log(total);
    }
  }

  /** Leaves a row's log weights less the largest, which goes to logMass. */
  private void logRow(int k, int start) {
    SegmentTerms segment = terms[k];
    double[] nextScore = bestScore[k + 1];
    double[] nextMass = logMass[k + 1];
    int row = rowOffset(k, start);
    long before = sums[start];
    long topScore = Largest.NONE;
    long topWeight = Largest.NONE;
    for (int step = 1; step <= tau; step++) {
      long count = sums[start + step] - before;
      double mass = segment.mass(count, logExposure[step]);
      double weight = mass + nextMass[start + step];
      weights[row + step - 1] = weight;
      topWeight = Largest.with(topWeight, weight);
      topScore =
          Largest.with(
              topScore,
              mass + segment.scoreOverMass(count, logExposure[step]) + nextScore[start + step]);
    }
    double top = Largest.of(topWeight);
    for (int i = row; i < row + tau; i++) {
      weights[i] -= top;
    }
    bestScore[k][start] = Largest.of(topScore);
    logMass[k][start] = top;
  }

  private void followBestSteps() {
    int start = 0;
    for (int k = 0; k <= changes; k++) {
      int end = length;
      if (k < changes) {
        double tied = Ties.threshold(bestScore[k][start], terms[k].shape(sums[length]));
        end = start + 1;
        while (score(k, start, end) + bestScore[k + 1][end] < tied) {
          end++;
        }
        map[changeIndex[k]] = end;
      }
      map[k] = terms[k].mode(sums[end] - sums[start]) * inverseExposure[end - start];
      start = end;
    }
  }

  private double score(int k, int start, int end) {
    long count = sums[end] - sums[start];
    return terms[k].mass(count, logExposure[end - start])
        + terms[k].scoreOverMass(count, logExposure[end - start]);
  }

  private void pushProbability() {
    startProbability[0] = 1;
    for (int k = 0; k < changes; k++) {
      Arrays.fill(endProbability, k + 1, (k + 1) * tau + 1, 0);
      double rate = 0;
      for (int start = k; start <= k * tau; start++) {
        if (startProbability[start] > NEGLIGIBLE_PROBABILITY) {
          rate += pushSteps(k, start);
        }
      }
      mean[k] = rate;
      // Measured from the MAP, so that a certain change comes out as a whole number.
      double mode = map[changeIndex[k]];
      double offset = 0;
      for (int end = k + 1; end <= (k + 1) * tau; end++) {
        offset += endProbability[end] * (end - mode);
      }
      mean[changeIndex[k]] = mode + offset;
      double[] spare = startProbability;
      startProbability = endProbability;
      endProbability = spare;
    }
    double rate = 0;
    for (int start = changes; start <= changes * tau; start++) {
      double shape = terms[changes].shape(sums[length] - sums[start]);
      rate += startProbability[start] * shape * inverseExposure[length - start];
    }
    mean[changes] = rate;
  }

  /** Spreads one start's probability over its ends, and returns its part of the mean rate. */
  private double pushSteps(int k, int start) {
    if (!keepsWeights) {
      weighRows(k, start, start + 1);
    }
    SegmentTerms segment = terms[k];
    int row = rowOffset(k, start);
    long before = sums[start];
    double scale = startProbability[start] / rowTotal[k][start];
    double rate = 0;
    for (int step = 1; step <= tau; step++) {
      double probability = scale * weights[row + step - 1];
      endProbability[start + step] += probability;
      rate += probability * segment.shape(sums[start + step] - before) * inverseExposure[step];
    }
    return rate;
  }

  @Override
  public double[] map() {
    return map;
  }

  @Override
  public double[] posteriorMean() {
    return mean;
  }
}
