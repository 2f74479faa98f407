package org.changebound.segment.laplace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.changebound.segment.Draws;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Noise;
import org.changebound.segment.search.PlacePosterior;
import org.changebound.segment.search.StepScan;
import org.changebound.segment.series.CountSeries;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The law of a step's place from one scan, against a fit of its own at each place. */
class StepMoveTest {
  private static final int ROWS = 120;
  private static final int START = 50;

  @ParameterizedTest
  @CsvSource({
    "flat, poisson",
    "trend, poisson",
    "smooth, poisson",
    "drift, poisson",
    "wander, poisson",
    "both, poisson",
    "trend, overdispersed",
    "wander, overdispersed",
    "trend, binomial"
  })
  void itHoldsForDipsBurstsAndLastingStepsOfAnySize(String background, String noise) {
    double[] distances =
        Draws.seeds(60, seed -> distance(drawn(seed, background, noise))).stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    assertThat(StatUtils.mean(distances)).as("the mean total variation").isLessThan(0.02);
    // The worst are falls to no counts at all, where a fit of its own is rough too.
    assertThat(StatUtils.max(distances)).as("the largest total variation").isLessThan(0.3);
  }

  /** Rates from 1 to 5,000, and factors from 0 to 1,000, for 1 to 30 rows or to the end. */
  private static LaplaceFit drawn(long seed, String background, String noise) {
    var random = new SplittableRandom(seed);
    double level = Math.exp(random.nextDouble(0, Math.log(5000)));
    int width = random.nextInt(3) == 0 ? ROWS : (int) Math.exp(random.nextDouble(0, 3.4));
    double size = noise.equals("overdispersed") ? 20 : Double.POSITIVE_INFINITY;
    double faintest = 6 * Math.sqrt((1 / level + 1 / size) / Math.min(width, 20));
    double jump = Math.max(faintest, Math.exp(random.nextDouble(-1, 2)));
    boolean falls = random.nextBoolean() && level * width > 20;
    double factor = Math.min(1000, Math.exp(falls ? -jump : jump));
    double[] wander = Draws.wander(seed, ROWS, 0.8, background.matches("flat|trend") ? 0 : 0.05);
    double slope = background.equals("flat") ? 0 : random.nextDouble(-1, 1) / ROWS;
    IntToDoubleFunction rate =
        row ->
            level
                * Math.exp(slope * row + wander[row])
                * (row >= START && row < START + width ? factor : 1);
    boolean binomial = noise.equals("binomial");
    long[] counts =
        binomial
            ? IntStream.range(0, ROWS)
                .mapToDouble(row -> 1 / (1 + 200 / rate.applyAsDouble(row)))
                .mapToLong(chance -> random.doubles(200).filter(at -> at < chance).count())
                .toArray()
            : Draws.negativeBinomial(seed, ROWS, size, rate);
    CountSeries series = CountSeries.of(counts);
    var assumed =
        new LaplaceModel.Assumptions(
            binomial ? new Noise.Binomial(200) : new Noise.Poisson(1),
            Double.isFinite(size),
            new ChangePrior(ROWS, 1),
            JumpPrior.SPANNING);
    var cells = new PooledRows(series.data(), series.data().exposure(), series.timeline(), null);
    return new LaplaceModel(cells, Season.NONE, assumed)
        .start(
            Backgrounds.named(background).orElseThrow(),
            size,
            width == ROWS ? new int[] {START} : new int[] {START, START + width})
        .retuned();
  }

  /** The largest total variation between the two laws, over the fit's steps. */
  private static double distance(LaplaceFit fit) {
    var scan = new StepScan(fit);
    double largest = 0;
    for (int i = 1; i <= fit.steps().length; i++) {
      int first = fit.edge(i - 1) + 1;
      double[] logs = new double[fit.edge(i + 1) - first];
      for (int at = 0; at < logs.length; at++) {
        int[] steps = fit.steps().clone();
        steps[i - 1] = first + at;
        double burst = steps.length == 1 ? 0 : fit.prior().burstChance(steps[1] - steps[0]);
        logs[at] = fit.with(steps).logEvidence() + Math.log(Math.exp(scan.logHazard()) + burst);
      }
      double top = StatUtils.max(logs);
      double total = Arrays.stream(logs).map(log -> Math.exp(log - top)).sum();
      PlacePosterior scanned = scan.places(i);
      double distance =
          IntStream.range(0, logs.length)
              .mapToDouble(
                  at -> scanned.probabilityAt(first + at) - Math.exp(logs[at] - top) / total)
              .map(Math::abs)
              .sum();
      largest = Math.max(largest, distance / 2);
    }
    return largest;
  }
}
