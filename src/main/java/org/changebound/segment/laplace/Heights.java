package org.changebound.segment.laplace;

import org.apache.commons.math3.util.FastMath;

/** The height of each cell, and its lift: exp(height), which the next fit starts from. */
record Heights(double[] logs, double[] lifts) {
  // Only the height of a missing cell, which nothing holds, can stray so far.
  private static final double HIGHEST = 200;

  static Heights of(double[] logs) {
    double[] lifts = new double[logs.length];
    for (int cell = 0; cell < logs.length; cell++) {
      lifts[cell] = FastMath.exp(Math.min(logs[cell], HIGHEST));
    }
    return new Heights(logs, lifts);
  }
}
