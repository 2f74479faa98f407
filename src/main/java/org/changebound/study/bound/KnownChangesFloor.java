package org.changebound.study.bound;

import java.util.List;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.model.StepPrior;

/**
 * A genie-aided bound on each rate: its MMSE, E[alpha / (beta (beta + length))], given the changes.
 */
final class KnownChangesFloor implements Bound {
  record Average(Model model) implements BoundTask<double[]> {
    @Override
    public double[] run(Heartbeat heartbeat) {
      return mse(model);
    }

    @Override
    public String describe() {
      return "the known-changes floor";
    }
  }

  @Override
  public String name() {
    return "known-changes";
  }

  @Override
  public List<Parameter> parameters(Model model) {
    return Parameter.rates(model);
  }

  @Override
  public double coreSeconds(Model model) {
    return 1e-8 * model.changes() * model.length();
  }

  @Override
  public Pending<BoundValue> compute(BoundContext context) {
    Model model = context.model();
    return context
        .run(new Average(model))
        .map(mse -> BoundValue.Diagonal.of(model, parameters(model), mse, ""));
  }

  static double[] mse(Model model) {
    double[] mse = new double[model.changes() + 1];
    for (int segment = 0; segment < mse.length; segment++) {
      double[] law = StepPrior.lengthLaw(model, segment);
      for (int length = 1; length < law.length; length++) {
        mse[segment] += law[length] / (model.beta() + length);
      }
      mse[segment] *= model.alpha().get(segment) / model.beta();
    }
    return mse;
  }
}
