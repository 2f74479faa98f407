package org.changebound.bound;

import org.changebound.model.Model;

/** The least error on each rate if the changes were given: E[alpha / (beta (beta + length))]. */
public final class KnownChangesFloor {
  private KnownChangesFloor() {}

  public static double[] compute(Model model) {
    double[] mse = new double[model.changes() + 1];
    for (int segment = 0; segment < mse.length; segment++) {
      double[] law = Walk.lengthLaw(model, segment);
      for (int length = 1; length < law.length; length++) {
        mse[segment] += law[length] / (model.beta() + length);
      }
      mse[segment] *= model.alpha().get(segment) / model.beta();
    }
    return mse;
  }
}
