package org.changebound.model;

import java.util.Arrays;

/** What the random-walk prior on the changes contributes to the bounds. */
public final class StepPrior {
  private StepPrior() {}

  /** The chance that every step stays within 1..tau when a change is moved across a span. */
  public static double chanceStepsFit(Model model, int change, int span) {
    double room = Math.max(model.tau() - span, 0) / (double) model.tau();
    // Moving any change but the last alters two steps.
    return change + 1 < model.changes() ? room * room : room;
  }

  public static double meanLength(Model model, int segment) {
    double step = (model.tau() + 1) / 2.0;
    return segment < model.changes() ? step : model.length() - model.changes() * step;
  }

  /** The prior law of a segment's length, indexed by length. */
  public static double[] lengthLaw(Model model, int segment) {
    if (segment == model.changes()) {
      return lengthAfter(model, segment);
    }
    double[] law = new double[model.length() + 1];
    Arrays.fill(law, 1, model.tau() + 1, 1.0 / model.tau());
    return law;
  }

  /** The prior law of the number of samples that follow so many changes. */
  public static double[] lengthAfter(Model model, int changes) {
    double[] law = new double[model.length() + 1];
    law[model.length()] = 1;
    for (int step = 0; step < changes; step++) {
      double[] shorter = new double[law.length];
      double window = 0;
      for (int length = model.length() - 1; length > 0; length--) {
        window += law[length + 1];
        if (length + 1 + model.tau() < law.length) {
          window -= law[length + 1 + model.tau()];
        }
        shorter[length] = Math.max(window, 0) / model.tau();
      }
      law = shorter;
    }
    return law;
  }
}
