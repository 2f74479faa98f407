package org.changebound.study.bound;

import java.util.Arrays;
import java.util.List;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.certified.Batch;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.bound.certified.Certification;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.text.Text;

/**
 * A lower confidence limit on the simulated mean posterior variance, which is the minimum mean
 * square error (MMSE). Of a rate's MMSE, {@link KnownChangesFloor} gives one part exactly, and only
 * the rest is simulated.
 */
final class CertifiedFloor implements Bound {
  // The usual budget is what so many trials should cost, within a range of core-seconds.
  // A fresh JVM takes up to two more, as it compiles.
  private static final double USUAL_TRIALS = 200_000;
  private static final double LEAST_SECONDS = 2;
  private static final double MOST_SECONDS = 40;
  // Up to three changes in 80 samples, a model gets the least budget, however slow its trials.
  private static final double TERMS_OF_A_SMALL_MODEL = 2104;
  // With fewer trials, this floor would rarely be higher than the others.
  private static final double FEWEST_TRIALS = 500;

  record Simulate(Batch batch) implements BoundTask<Batch.Result> {
    @Override
    public Batch.Result run(Heartbeat heartbeat) {
      return batch.run(heartbeat);
    }

    @Override
    public String describe() {
      return "the certified floor's trials " + batch.first() + "-" + (batch.later(1).first() - 1);
    }
  }

  @Override
  public String name() {
    return "certified";
  }

  @Override
  public boolean isStatistical() {
    return true;
  }

  /** For one change, {@link LimitFloor} is as tight without simulation. */
  @Override
  public boolean isDefault(Model model) {
    return model.changes() > 1;
  }

  @Override
  public List<Parameter> parameters(Model model) {
    return Parameter.all(model);
  }

  @Override
  public double coreSeconds(Model model) {
    double size = (double) ExactSolver.termCount(model) / TERMS_OF_A_SMALL_MODEL;
    double most = Math.min(LEAST_SECONDS * size * size, MOST_SECONDS);
    return Math.max(LEAST_SECONDS, Math.min(USUAL_TRIALS * Batch.trialSeconds(model), most));
  }

  @Override
  public Pending<BoundValue> compute(BoundContext context) {
    Model model = context.model();
    double budget = context.environment().budget();
    double leastBudget = FEWEST_TRIALS * Batch.trialSeconds(model) / coreSeconds(model);
    if (budget < leastBudget) {
      String note =
          "was not tried, as this model's trials are too slow for its budget. It needs a certified-budget of %s or more"
              .formatted(Text.rounded(1.1 * leastBudget, 2));
      return Pending.of(new BoundValue.Statistical(List.of(), 0, note, budget, context.kept()));
    }
    double seconds = budget * coreSeconds(model);
    var state =
        new Certification(model, Arrays.copyOf(KnownChangesFloor.mse(model), model.dimension()));
    state.resume(context.kept().vectors(), seconds);
    context.reportShareDone(state.shareDone(seconds));
    var ended = new Pending<Certification>();
    simulate(context, state, seconds, ended);
    return ended.map(last -> value(last, budget));
  }

  // A chain of Pendings, one for each order, could overflow the stack under a large budget.
  private static void simulate(
      BoundContext context, Certification state, double seconds, Pending<Certification> ended) {
    if (!state.wantsMore(seconds)) {
      ended.complete(state);
      return;
    }
    Batch next = state.nextBatch();
    context
        .inOrder(
            new Stage<Batch.Result>(
                state.batchesWanted(seconds), index -> new Simulate(next.later(index))),
            batch -> {
              if (state.wantsMore(seconds)) {
                state.add(batch);
                context.keep(new Checkpoint(state.vectors()));
                context.reportShareDone(state.shareDone(seconds));
              }
            })
        .leadsTo(ended, count -> simulate(context, state, seconds, ended));
  }

  private static BoundValue value(Certification state, double budget) {
    List<Certificate> certificates = state.certificates();
    String note =
        certificates.stream().allMatch(Certificate::tight)
            ? ""
            : "reached its budget while some values were still over 1% under the least RMSE. Four times the certified-budget about halves a small gap";
    return new BoundValue.Statistical(
        certificates, state.trials(), note, budget, new Checkpoint(state.vectors()));
  }
}
