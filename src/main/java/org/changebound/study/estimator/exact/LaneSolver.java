package org.changebound.study.estimator.exact;

import java.util.Arrays;
import org.changebound.model.Model;
import org.changebound.numeric.Lanes;
import org.jspecify.annotations.Nullable;

/** Solves many series at once, one in each SIMD lane, and then answers for one at a time. */
public final class LaneSolver implements Posterior {
  // More lanes fall out of the cache, and fewer leave too much of each loop to scalar code. With a
  // multiple of 8, that scalar part does not depend on the arrays' alignment.
  private static final int MOST_LANES = 192;
  private static final int LEAST_LANES = 64;
  // 12 MiB.
  private static final long MOST_NUMBERS = 3 << 19;
  // Keeps probabilities from becoming subnormal, which is slow.
  private static final double LEAST_PROBABILITY = 1e-100;

  private final SegmentTables segments;
  private final LaneChain chain;
  private final int lanes;
  private final double[][][] probability;
  private final double[][] maps;
  private final double[][] means;
  private final double[] share;
  private final double[] map;
  private final double[] mean;
  private @Nullable LaneCovariance covariance;
  private boolean covarianceIsStale;
  private @Nullable LaneVariance variance;
  private boolean varianceIsStale;
  private int selected;

  /**
   * Whether a study uses lanes. The solvers differ in their last digits, so stored runs fix this
   * choice, though {@link #isQuicker} is better.
   */
  public static boolean suits(Model model) {
    return !OneChangeSolver.suits(model) && numbersPerLane(model) * LEAST_LANES <= MOST_NUMBERS;
  }

  /** Whether lanes beat solving one series at a time, which they do from 32 lanes on. */
  public static boolean isQuicker(Model model) {
    return model.changes() > 1 && numbersPerLane(model) * (LEAST_LANES / 2) <= MOST_NUMBERS;
  }

  private static long numbersPerLane(Model model) {
    return ExactSolver.termCount(model)
        + 6L * (model.changes() + 1) * (model.changes() * (long) model.tau() + 1);
  }

  /** No result depends on the expected number of series. */
  public LaneSolver(Model model, long expectedSeries) {
    segments = new SegmentTables(model, expectedSeries);
    long fitting = Math.min(MOST_LANES, MOST_NUMBERS / numbersPerLane(model));
    lanes = (int) Math.max(1, Math.min(expectedSeries, fitting));
    var pool =
        new LanePool(
            ExactSolver.termCount(model)
                + (2L * model.changes() + 8) * (model.changes() * (long) model.tau() + 2)
                + LaneCounts.ARRAYS_BESIDE_SUMS,
            lanes);
    share = pool.take();
    chain = new LaneChain(segments, lanes, pool);
    probability = LaneChain.byStart(segments, pool);
    Arrays.fill(probability[0][0], 1);
    maps = new double[model.dimension()][lanes];
    means = new double[model.dimension()][lanes];

    map = new double[model.dimension()];
    mean = new double[model.dimension()];
  }

  public int lanes() {
    return lanes;
  }

  /** Series are loaded in order from lane 0, and solved together. */
  public void load(int lane, int[] counts) {
    chain.load(lane, counts);
  }

  public void solve() {
    chain.weigh();
    for (int lane = 0; lane < chain.size; lane++) {
      followBestSteps(lane);
    }
    for (int k = 0; k <= segments.changes; k++) {
      pushProbability(k);
      if (k > 0) {
        averageChange(k);
      }
    }
    covarianceIsStale = true;
    varianceIsStale = true;
  }

  /** Chooses the series that the answers are for. */
  public void select(int lane) {
    selected = lane;
    for (int i = 0; i < map.length; i++) {
      map[i] = maps[i][lane];
      mean[i] = means[i][lane];
    }
  }

  @Override
  public double[] map() {
    return map;
  }

  @Override
  public double[] posteriorMean() {
    return mean;
  }

  @Override
  public double[][] posteriorCovariance() {
    if (covariance == null) {
      covariance = new LaneCovariance(chain, probability, means);
    }
    if (covarianceIsStale) {
      covariance.compute();
      covarianceIsStale = false;
    }
    return covariance.of(selected);
  }

  @Override
  public double[] placementVariance() {
    if (variance == null) {
      variance = new LaneVariance(chain, probability, means);
    }
    if (varianceIsStale) {
      variance.compute();
      varianceIsStale = false;
    }
    return variance.of(selected);
  }

  private void followBestSteps(int lane) {
    int start = 0;
    for (int k = 0; k <= segments.changes; k++) {
      int end = k < segments.changes ? chain.bestEnd(k, start, lane) : chain.endOf(k, start, 0);
      if (k < segments.changes) {
        maps[segments.changeIndex[k]][lane] = end;
      }
      maps[k][lane] =
          segments.terms[k].mode(chain.count(start, end, lane))
              * segments.inverseExposure[chain.lengthOf(k, start, end - start - 1)];
      start = end;
    }
  }

  private void pushProbability(int k) {
    boolean last = k == segments.changes;
    Arrays.fill(means[k], 0);
    for (int end = k + 1; !last && end <= (k + 1) * segments.tau; end++) {
      Arrays.fill(probability[k + 1][end], LEAST_PROBABILITY);
    }
    for (int start = k; start <= k * segments.tau; start++) {
      Lanes.quotient(share, probability[k][start], chain.total[k][start], chain.size);
      Lanes.addProduct(means[k], share, chain.rateTotal[k][start], chain.size);
      for (int index = 0; !last && index < segments.tau; index++) {
        Lanes.addProduct(
            probability[k + 1][start + index + 1],
            share,
            chain.weights[k][start][index],
            chain.size);
      }
    }
  }

  /** Measured from the MAP, so that a certain change comes out as a whole number. */
  private void averageChange(int k) {
    double[] mode = maps[segments.changeIndex[k - 1]];
    double[] average = means[segments.changeIndex[k - 1]];
    Arrays.fill(average, 0);
    for (int place = k; place <= k * segments.tau; place++) {
      Lanes.shifted(share, mode, -place, chain.size);
      Lanes.addProduct(average, share, probability[k][place], chain.size);
    }
    for (int lane = 0; lane < chain.size; lane++) {
      average[lane] = mode[lane] - average[lane];
    }
  }
}
