package org.changebound.study.trial.scenario;

/** A law that trials are drawn from in place of the prior, for importance sampling. */
sealed interface Proposal permits RareErrorProposal, HardChangeProposal, TargetedProposal {
  /** Turns rates and steps from the prior into the proposal's, before the counts are drawn. */
  void redraw(double[] rates, int[] steps);

  /**
   * May redraw some counts too. Returns the trial's weight: its density under the prior, over ours.
   */
  double finish(double[] rates, int[] steps, int[] counts);
}
