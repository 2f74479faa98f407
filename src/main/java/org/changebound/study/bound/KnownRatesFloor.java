package org.changebound.study.bound;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.limit.FixedRates;
import org.changebound.study.bound.limit.RatePairs;

/**
 * A genie-aided bound on each change: its MMSE when the rates and the other changes are given. It
 * takes over from {@link LimitFloor} where the two rates' priors hardly overlap.
 */
final class KnownRatesFloor implements Bound {
  /** A safety margin for the quadrature over the priors; the tests keep its error below this. */
  static final double SAFETY = 0.01;

  private static final int NODES = 12;

  // The most steps of the random walks: for all of a model's changes, and the least for each.
  private static final int BUDGET = 480;
  private static final int FEWEST_STEPS = 48;
  private static final int MOST_STEPS = 160;

  record AverageRates(Model model, int change, int nodes) implements BoundTask<double[]> {
    @Override
    public double[] run(Heartbeat heartbeat) {
      int tau = model.tau();
      boolean last = change + 1 == model.changes();
      // Between two given changes, each number of open places under tau arises in two ways.
      IntToDoubleFunction law =
          places -> last ? 1 : (places < tau ? 2.0 : 1.0) * places / tau / tau;
      double mse = 0;
      for (RatePairs.Node node : RatePairs.of(model, change, nodes)) {
        int fewest = last ? tau : 2;
        double error =
            FixedRates.mse(
                node.smaller(), node.larger(), fewest, law, tau, steps(model), heartbeat);
        mse += node.weight() * error;
      }
      return new double[] {mse < Double.MIN_NORMAL ? 0 : mse * (1 - SAFETY)};
    }

    @Override
    public String describe() {
      return "the known-rates floor of " + Parameter.change(model, change).name();
    }
  }

  @Override
  public String name() {
    return "known-rates";
  }

  @Override
  public List<Parameter> parameters(Model model) {
    return Parameter.changes(model);
  }

  @Override
  public double coreSeconds(Model model) {
    return model.changes() * (0.02 + 1e-3 * Math.min(model.tau(), steps(model)));
  }

  @Override
  public Pending<BoundValue> compute(BoundContext context) {
    Model model = context.model();
    String note =
        model.tau() - 1 > steps(model)
            ? "merges samples where a change is vague over more than "
                + steps(model)
                + " of them, which can only lower it"
            : "";
    return context.eachChange(change -> new AverageRates(model, change, NODES), note);
  }

  private static int steps(Model model) {
    return Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, BUDGET / model.changes()));
  }
}
