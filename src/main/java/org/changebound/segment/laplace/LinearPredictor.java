package org.changebound.segment.laplace;

import org.apache.commons.math3.util.FastMath;

/** The height of each cell, and its lift: exp(height), which the next fit starts from. */
record LinearPredictor(double[] logs, double[] exps) {
  // Only the height of a missing cell, which nothing holds, can stray so far.
  private static final double HIGHEST = 200;

  static LinearPredictor of(double[] logs) {
    double[] exps = new double[logs.length];
    for (int cell = 0; cell < logs.length; cell++) {
      exps[cell] = FastMath.exp(Math.min(logs[cell], HIGHEST));
    }
    return new LinearPredictor(logs, exps);
  }
}
