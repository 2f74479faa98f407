package org.changebound.segment.laplace;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.background.Dynamics;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.StepFit;
import org.jspecify.annotations.Nullable;

/** The posterior mode of a {@link LaplaceModel}, for given hyperparameters and steps. */
public final class LaplaceFit implements StepFit<LaplaceFit> {
  // Newton's steps are limited in length, and more tightly once they seem to oscillate.
  private static final double LONGEST_STEP = 1.5;
  private static final double CAUTIOUS_STEP = 0.4;
  private static final int BOLD_ITERATIONS = 15;
  private static final int MOST_ITERATIONS = 80;
  // After a step d of this size, the log posterior is off by about the sum of weight * d^4 / 8.
  private static final double LAST_STEP = 0.04;
  private static final double LAST_FOURTH_POWERS = 0.02;

  final LaplaceModel model;
  final CountLikelihood law;
  final Dynamics dynamics;
  final LinearPredictor predictor;

  private final TunedBackground setting;
  private final int[] steps;
  private final double logEvidence;
  private final double logWeight;

  /** If Newton's method does not converge, the fit has no weight, and keeps its starting values. */
  LaplaceFit(LaplaceModel model, TunedBackground setting, int[] steps, LinearPredictor start) {
    this.model = model;
    this.setting = setting;
    this.steps = steps;
    law = model.law(setting);
    dynamics = setting.background().dynamics(setting.constants(), model.cells.rows());
    LinearPredictor now = start;
    double penalty = Double.NaN;
    boolean settled = false;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !settled; iteration++) {
      double[] next = new double[cells()];
      penalty = newtonStep(model.filter, now, next);
      if (Double.isNaN(penalty)) {
        break;
      }
      settled =
          shorten(now.logs(), next, iteration < BOLD_ITERATIONS ? LONGEST_STEP : CAUTIOUS_STEP);
      now = LinearPredictor.of(next);
    }
    predictor = settled ? now : start;
    logEvidence = settled ? logLikelihood() - penalty : Double.NEGATIVE_INFINITY;
    logWeight =
        settled ? logEvidence + logOfRise() + logOfSteps() - model.cost(setting) : logEvidence;
  }

  public TunedBackground setting() {
    return setting;
  }

  public Noise noise() {
    return model.noise(setting);
  }

  public Dynamics dynamics() {
    return dynamics;
  }

  public boolean hasSeason() {
    return model.hasSeason();
  }

  /** Given the steps' places, with every jump from the widest prior. */
  double logEvidence() {
    return logEvidence;
  }

  @Override
  public int cells() {
    return model.cells.size;
  }

  @Override
  public int rowsBefore(int place) {
    return model.cells.rowsBefore(place);
  }

  @Override
  public int placeAt(int rows) {
    return model.cells.cellOf(rows);
  }

  @Override
  public ChangePrior prior() {
    return model.assumed.changes();
  }

  @Override
  public int[] steps() {
    return steps;
  }

  @Override
  public double logWeight() {
    return logWeight;
  }

  @Override
  public LaplaceFit with(int[] others) {
    return new LaplaceFit(model, setting, others, predictor);
  }

  public LaplaceFit with(TunedBackground other, int[] others) {
    return new LaplaceFit(model, other, others, predictor);
  }

  @Override
  public LaplaceFit retuned() {
    return HyperparameterSearch.round(this);
  }

  @Override
  public Jumps jumps() {
    KalmanFilter own = model.newFilter();
    return scan(own, new JumpInformation(own), null);
  }

  /** The fitted rate and its parts. */
  public FittedCurve curve() {
    double[] variances = new double[cells()];
    return new FittedCurve(this, scan(model.filter, model.information, variances), variances);
  }

  /** The factor by which a jump at a place multiplies the rate there. */
  public double factorOf(double jump, int place) {
    double before = predictor.logs()[place - 1];
    return law.rate(before + jump) / law.rate(before);
  }

  /** A lone curve is a season that was fitted before, and has its scale already. */
  double seasonScale() {
    return model.season.size() > 1 ? FastMath.exp(setting.season()) : 1;
  }

  private FilteredJumps scan(
      KalmanFilter filter, JumpInformation information, double @Nullable [] variances) {
    newtonStep(filter, predictor, new double[cells()]);
    information.gather(IntStream.range(0, cells()), variances);
    return new FilteredJumps(this, filter, information);
  }

  /** Fills the next predictor, and returns the prior's penalty on its log likelihood. */
  private double newtonStep(KalmanFilter filter, LinearPredictor from, double[] next) {
    law.linearise(from.exps(), filter.slopes, filter.weights);
    double logDeterminant =
        filter.filter(dynamics, steps, model.assumed.jumps().widest(), seasonScale(), from.logs());
    return (logDeterminant + filter.smooth(next)) / 2;
  }

  /** Cuts each cell's move to the longest, and says if the moves were small enough to end with. */
  private boolean shorten(double[] from, double[] next, double longest) {
    double largest = 0;
    double fourthPowers = 0;
    for (int cell = 0; cell < next.length; cell++) {
      double move = model.cells.exposure[cell] > 0 ? next[cell] - from[cell] : 0;
      double size = Math.abs(move);
      largest = size > largest ? size : largest;
      fourthPowers += model.filter.weights[cell] * (move * move) * (move * move);
      if (size > longest) {
        next[cell] = from[cell] + Math.copySign(longest, move);
      }
    }
    return largest < LAST_STEP && fourthPowers < LAST_FOURTH_POWERS;
  }

  private double logLikelihood() {
    double log = law.logOfSize;
    for (int cell = 0; cell < cells(); cell++) {
      log += law.logLikelihood(cell, predictor.logs()[cell], predictor.exps()[cell]);
    }
    return log;
  }

  /** The filter gave a trend's rise the widest prior. This puts in the true one. */
  private double logOfRise() {
    if (!dynamics.isLine()) {
      return 0;
    }
    Jumps.Estimate slope = model.filter.lastSlope();
    double rows = model.cells.rows();
    double variance = Math.max(1e-14, slope.variance() * rows * rows);
    return JumpPrior.SPANNING.logOverWidest(
        slope.mean() * rows / variance,
        Math.max(0, 1 / variance - 1 / JumpPrior.SPANNING.widest()));
  }

  private double logOfSteps() {
    if (steps.length == 0) {
      return 0;
    }
    model.information.gather(Arrays.stream(steps), null);
    return StepWeights.log(this, new FilteredJumps(this, model.filter, model.information));
  }
}
