package org.changebound.study.bound.certified;

import org.changebound.model.Model;
import org.changebound.study.trial.scenario.HardChangeProposal;
import org.changebound.study.trial.scenario.Trial;

/** Adds up one batch's trials. */
final class BatchSums {
  // Finding a trial's part of the proposal means drawing it again, so that is done for one trial in
  // about so many, with the weight of them all.
  private static final double TRIALS_PER_CREDIT = 8;

  private final ProposalTuning tuning;
  private final NumericalMargin margin;
  private final HardChangeProposal replay;
  private final Moments whole;
  private final Moments capped;
  private final double[] credits;
  private long count;
  private double owed;

  BatchSums(Model model, ProposalTuning tuning) {
    this.tuning = tuning;
    margin = new NumericalMargin(model);
    replay = new HardChangeProposal(model, tuning.shares());
    whole = Moments.none(model.dimension());
    capped = Moments.none(model.dimension());
    credits = new double[tuning.shares().length];
  }

  void add(long trial, Trial solved) {
    double[] variance = solved.posterior().placementVariance();
    double weight = solved.weight() * margin.factor(solved.truth());
    for (int i = 0; i < variance.length; i++) {
      double value = weight * NumericalMargin.lowered(variance[i]);
      if (!Double.isFinite(value)) {
        throw new ArithmeticException("trial " + trial + " has no finite variance or weight");
      }
      double cut = Math.min(value, tuning.caps()[i]);
      whole.add(i, value);
      capped.add(i, cut);
      owed += tuning.urgency()[i] * cut * cut;
    }
    count++;
    if (owed >= TRIALS_PER_CREDIT) {
      replay.source().draw(trial);
      replay.credit(owed, credits);
      owed = 0;
    }
  }

  Batch.Result result() {
    return new Batch.Result(new VarianceSums(count, whole, capped), credits);
  }
}
