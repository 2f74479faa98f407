package org.changebound.segment.laplace;

import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.background.Dynamics;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Jumps;

/** The score and information of further jumps, from a filter that has run at a fit's mode. */
record FilteredJumps(LaplaceFit fit, KalmanFilter filter, JumpInformation gathered)
    implements Jumps {
  // The cells on each side of a place that tell how noisy it is there.
  private static final int NEAR = 3;

  @Override
  public JumpPrior prior() {
    return fit.model.assumed.jumps();
  }

  @Override
  public double score(int place) {
    return filter.scores[place];
  }

  @Override
  public double information(int place) {
    return gathered.at(place);
  }

  @Override
  public double[] sharedInformation(int place, int first, int last) {
    return gathered.shared(place, first, last);
  }

  @Override
  public double weight(int cell) {
    return filter.weights[cell];
  }

  @Override
  public double misfit(int cell, double shift) {
    double eta = fit.predictor.logs()[cell];
    double expEta = fit.predictor.exps()[cell];
    return fit.law.logLikelihood(cell, eta + shift, expEta * FastMath.exp(shift))
        - fit.law.logLikelihood(cell, eta, expEta)
        - shift * (filter.slopes[cell] - shift * weight(cell) / 2);
  }

  @Override
  public Move move(int left, int step, int right, int direction) {
    return new StepMove(this, left, step, right, direction);
  }

  /**
   * Moving a jump by one row costs half its square, over that row's variance, in log likelihood.
   */
  @Override
  public double logPlaces(int place, double jump, int room) {
    int from = Math.max(0, place - NEAR);
    int to = Math.min(fit.cells(), place + NEAR);
    double weight = 0;
    for (int cell = from; cell < to; cell++) {
      weight += weight(cell);
    }
    Dynamics dynamics = fit.dynamics;
    double variance =
        (fit.rowsBefore(to) - fit.rowsBefore(from)) / weight
            + dynamics.drift()
            - dynamics.wander() * FastMath.expm1(-2 / dynamics.memory());
    return FastMath.log(1 + 1 / (jump * jump / variance / 2 + 4.0 / room));
  }
}
