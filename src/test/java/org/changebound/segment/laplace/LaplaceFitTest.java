package org.changebound.segment.laplace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.special.Gamma;
import org.changebound.segment.Draws;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.background.Dynamics;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.Noise;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Observations;
import org.changebound.segment.series.Timeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every background's fit, against integrals and matrices that are built from its definition. */
class LaplaceFitTest {
  private static final double NONE = LaplaceModel.EXCESS.least();

  static List<Background> backgrounds() {
    return Backgrounds.ALL;
  }

  static Stream<Arguments> backgroundsAndNoises() {
    return Backgrounds.ALL.stream()
        .flatMap(
            background ->
                Stream.of(
                    Arguments.of(background, new Noise.Poisson(1), NONE, new int[0]),
                    Arguments.of(background, new Noise.Poisson(1), NONE, new int[] {2}),
                    Arguments.of(background, new Noise.Poisson(1), 0.5, new int[] {1}),
                    Arguments.of(background, new Noise.Binomial(100), NONE, new int[] {2})));
  }

  @ParameterizedTest
  @MethodSource("backgroundsAndNoises")
  void theEvidenceIsThatOfQuadrature(
      Background background, Noise noise, double excess, int[] steps) {
    var data = new Observations(new long[] {31, 78, 24}, new double[] {1, 2, 0.5});
    double[] edges = {0, 1, 3, 3.5};
    LaplaceFit fit = fit(background, data, edges, Season.NONE, noise, excess, steps);
    assertThat(fit.logEvidence())
        .isCloseTo(quadrature(fit, data, covariance(fit, edges)), within(0.04));
  }

  @Test
  void aSegmentWithoutCountsIsOffByLittle() {
    var data = new Observations(new long[] {9, 0, 0}, new double[] {1, 1, 1});
    double[] edges = {0, 1, 2, 3};
    LaplaceFit fit =
        fit(Backgrounds.FLAT, data, edges, Season.NONE, new Noise.Poisson(1), NONE, new int[] {1});
    assertThat(fit.logEvidence())
        .isCloseTo(quadrature(fit, data, covariance(fit, edges)), within(0.1));
  }

  @ParameterizedTest
  @MethodSource("backgrounds")
  void jumpsAndBandsAreThoseOfTheDenseMatrices(Background background) {
    int rows = 14;
    var random = new SplittableRandom(1);
    double[] edges =
        DoubleStream.iterate(0, edge -> edge + (random.nextBoolean() ? 1 : 4))
            .limit(rows + 1)
            .toArray();
    var data =
        new Observations(
            random.longs(rows, 30, 60).toArray(), random.doubles(rows, 0.8, 1.2).toArray());
    var missing = new BitSet();
    missing.set(6);
    LaplaceFit rough =
        fit(
            background,
            data.without(missing),
            edges,
            Season.harmonics(11, 3, moment -> moment),
            new Noise.Poisson(1),
            0,
            new int[] {4, 9});
    // Each further fit is one more Newton step.
    LaplaceFit fit = rough.with(rough.steps()).with(rough.steps());
    Jumps jumps = fit.jumps();
    RealMatrix prior = covariance(fit, edges);
    double[] noise =
        IntStream.range(0, rows).mapToDouble(row -> 1 / (jumps.weight(row) + 1e-12)).toArray();
    RealMatrix precision =
        MatrixUtils.inverse(prior.add(MatrixUtils.createRealDiagonalMatrix(noise)));
    double[] slopes = new double[rows];
    fit.law.linearise(fit.predictor.exps(), slopes, new double[rows]);
    RealVector gradient = MatrixUtils.createRealVector(slopes);
    assertThat(prior.operate(gradient).toArray())
        .containsExactly(fit.predictor.logs(), within(1e-6));

    RealMatrix posterior = prior.subtract(prior.multiply(precision).multiply(prior));
    FittedCurve curve = fit.curve();
    for (int place = 1; place < rows; place++) {
      RealVector step = stepAt(place, rows);
      assertThat(jumps.score(place)).isCloseTo(step.dotProduct(gradient), within(1e-6));
      assertThat(jumps.sharedInformation(place, 1, rows - 1))
          .containsExactly(
              IntStream.range(1, rows)
                  .mapToDouble(other -> precision.operate(step).dotProduct(stepAt(other, rows)))
                  .toArray(),
              within(1e-6));
      assertThat(Math.log(curve.rate(place) / curve.low(place)) / FittedCurve.ERRORS_95)
          .isCloseTo(Math.sqrt(posterior.getEntry(place, place)), within(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource("backgrounds")
  void tuningEndsNearTheBestOfAGrid(Background background) {
    int rows = 200;
    long[] counts = Draws.negativeBinomial(1, rows, 30, row -> 80 * (1.5 + Math.sin(row / 25.0)));
    double[] edges = IntStream.rangeClosed(0, rows).asDoubleStream().toArray();
    LaplaceFit tuned =
        fit(
                background,
                CountSeries.of(counts).data(),
                edges,
                Season.NONE,
                new Noise.Poisson(1),
                0,
                new int[0])
            .retuned()
            .retuned()
            .retuned()
            .retuned();
    TunedBackground best = tuned.setting();
    for (double shift = -2; shift <= 2; shift += 0.25) {
      List<TunedBackground> others =
          new ArrayList<>(List.of(best.withExcess(best.excess() + shift)));
      for (int i = 0; i < best.constants().length; i++) {
        others.add(
            best.withConstant(
                i, background.constants(rows).get(i).clamped(best.constants()[i] + shift)));
      }
      assertThat(others)
          .allSatisfy(
              other ->
                  assertThat(tuned.with(other, new int[0]).logWeight())
                      .isLessThan(tuned.logWeight() + 0.3));
    }
  }

  @Test
  void aTrendsSlopeIsThatOfTheDenseMatricesBesideASeason() {
    int rows = 14;
    double[] edges = IntStream.rangeClosed(0, rows).asDoubleStream().toArray();
    var data = CountSeries.of(Draws.poisson(1, rows, row -> 40 + 3 * row)).data();
    LaplaceFit rough =
        fit(
            Backgrounds.TREND,
            data,
            edges,
            Season.harmonics(11, 3, moment -> moment),
            new Noise.Poisson(1),
            NONE,
            new int[] {4});
    LaplaceFit fit = rough.with(rough.steps()).with(rough.steps());
    Jumps.Estimate slope = fit.model.filter.lastSlope();
    double[] scores = fit.model.filter.slopes.clone();
    double[] noise = Arrays.stream(fit.model.filter.weights).map(weight -> 1 / weight).toArray();
    RealVector shared =
        MatrixUtils.createRealVector(Arrays.copyOf(edges, rows))
            .mapMultiply(fit.dynamics.firstSlope());
    RealMatrix precision =
        MatrixUtils.inverse(
            covariance(fit, edges).add(MatrixUtils.createRealDiagonalMatrix(noise)));
    assertThat(slope.mean())
        .isCloseTo(shared.dotProduct(MatrixUtils.createRealVector(scores)), within(1e-6));
    assertThat(slope.variance())
        .isCloseTo(
            fit.dynamics.firstSlope() - shared.dotProduct(precision.operate(shared)), within(1e-9));
  }

  private static LaplaceFit fit(
      Background background,
      Observations data,
      double[] edges,
      Season season,
      Noise noise,
      double excess,
      int[] steps) {
    int rows = data.rows();
    var cells =
        new PooledRows(
            data,
            data.exposure(),
            Timeline.ofBins(Timeline.Clock.NUMBER, rows, edge -> edges[edge]),
            null);
    var assumed =
        new LaplaceModel.Assumptions(noise, true, new ChangePrior(rows, 1), JumpPrior.SPANNING);
    return new LaplaceModel(cells, season, assumed)
        .fit(new TunedBackground(background, background.guesses(rows), -1, excess), steps);
  }

  private static RealVector stepAt(int place, int rows) {
    return MatrixUtils.createRealVector(
        IntStream.range(0, rows).mapToDouble(row -> row < place ? 0 : 1).toArray());
  }

  /** Of the heights, a priori. */
  private static RealMatrix covariance(LaplaceFit fit, double[] edges) {
    int rows = edges.length - 1;
    Dynamics law = fit.dynamics;
    Season season = fit.model.season;
    IntToDoubleFunction moment = row -> (edges[row] + edges[row + 1]) / 2;
    double[] times = new double[rows];
    for (int row = 1; row < rows; row++) {
      double gap = (moment.applyAsDouble(row) - moment.applyAsDouble(row - 1)) * rows / edges[rows];
      times[row] = times[row - 1] + (Math.abs(gap - 1) < 0.1 ? 1 : gap);
    }
    RealMatrix covariance = MatrixUtils.createRealMatrix(rows, rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < rows; j++) {
        int first = Math.min(i, j);
        double early = times[first];
        double late = times[Math.max(i, j)];
        covariance.setEntry(
            i,
            j,
            9
                + law.firstSlope() * early * late
                + law.bend() * early * early * (3 * late - early) / 6
                + law.drift() * early
                + law.wander() * Math.exp((early - late) / law.memory())
                + 4.0 * (double) Arrays.stream(fit.steps()).filter(step -> step <= first).count()
                + Math.exp(-2)
                    * season.at(
                        moment.applyAsDouble(i), season.curves().apply(moment.applyAsDouble(j))));
      }
    }
    return covariance;
  }

  /** The trapezoid rule, in coordinates in which the posterior is roughly a standard normal. */
  private static double quadrature(LaplaceFit fit, Observations data, RealMatrix prior) {
    var parts = new EigenDecomposition(prior);
    int rank =
        (int) Arrays.stream(parts.getRealEigenvalues()).filter(value -> value > 1e-9).count();
    RealMatrix root = MatrixUtils.createRealMatrix(data.rows(), rank);
    IntStream.range(0, rank)
        .forEach(
            i ->
                root.setColumnVector(
                    i, parts.getEigenvector(i).mapMultiply(Math.sqrt(parts.getRealEigenvalue(i)))));
    RealMatrix weights =
        MatrixUtils.createRealDiagonalMatrix(
            IntStream.range(0, data.rows()).mapToDouble(fit.jumps()::weight).toArray());
    RealMatrix spread =
        MatrixUtils.inverse(
            root.transpose()
                .multiply(weights)
                .multiply(root)
                .add(MatrixUtils.createRealIdentityMatrix(rank)));
    RealVector centre =
        spread
            .multiply(root.transpose())
            .multiply(weights)
            .operate(MatrixUtils.createRealVector(fit.predictor.logs()));
    var axes = new EigenDecomposition(spread.add(spread.transpose()).scalarMultiply(0.5));
    RealMatrix scale = axes.getSquareRoot();
    int points = 33;
    double stride = 0.5;
    double[] logs = new double[(int) Math.pow(points, rank)];
    for (int index = 0; index < logs.length; index++) {
      double[] grid = new double[rank];
      for (int i = 0, rest = index; i < rank; i++, rest /= points) {
        grid[i] = stride * (rest % points - (points - 1) / 2.0);
      }
      RealVector latent = centre.add(scale.operate(MatrixUtils.createRealVector(grid)));
      logs[index] =
          logLikelihood(fit.noise(), data, root.operate(latent).toArray())
              - latent.dotProduct(latent) / 2;
    }
    double top = Arrays.stream(logs).max().orElseThrow();
    return top
        + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - top)).sum())
        + rank * Math.log(stride / Math.sqrt(2 * Math.PI))
        + Math.log(axes.getDeterminant()) / 2;
  }

  /**
   * From the laws' own mass functions, less the terms in the counts alone that a fit leaves out.
   */
  private static double logLikelihood(Noise noise, Observations data, double[] predictor) {
    double log = 0;
    for (int row = 0; row < predictor.length; row++) {
      int count = (int) data.counts()[row];
      double exposure = data.exposure()[row];
      double usual = data.meanRate() * exposure;
      double mean = usual * Math.exp(predictor[row]);
      if (noise instanceof Noise.Binomial) {
        int trials = (int) (noise.ceiling() * exposure);
        double odds =
            ((double) data.totalCount() + 0.5)
                / (noise.ceiling() * data.totalExposure() - (double) data.totalCount() + 0.5);
        double chance = 1 / (1 + Math.exp(-predictor[row]) / odds);
        log += count * Math.log(chance / odds) + (trials - count) * Math.log(1 - chance);
      } else if (noise instanceof Noise.NegativeBinomial) {
        double size = noise.size() * exposure;
        log +=
            Gamma.logGamma(count + size)
                - Gamma.logGamma(size)
                + size * Math.log(size / (size + mean))
                + count * Math.log(mean / (size + mean) / usual);
      } else {
        log += count * Math.log(mean / usual) - mean;
      }
    }
    return log;
  }
}
