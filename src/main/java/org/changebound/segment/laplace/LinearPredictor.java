package org.changebound.segment.laplace;

import org.apache.commons.math3.util.FastMath;

/** Each cell's linear predictor, and its exponential, from which the next fit starts. */
record LinearPredictor(double[] logs, double[] exps) {
  // Only a missing cell's predictor, which no count constrains, can grow this large.
  private static final double HIGHEST = 200;

  static LinearPredictor of(double[] logs) {
    double[] exps = new double[logs.length];
    for (int cell = 0; cell < logs.length; cell++) {
      exps[cell] = FastMath.exp(Math.min(logs[cell], HIGHEST));
    }
    return new LinearPredictor(logs, exps);
  }
}
