package org.changebound.study.bound.certified;

import java.util.Collections;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.StepPrior;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.estimator.exact.LaneSolver;
import org.changebound.study.trial.scenario.HardChangeProposal;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.SolvedTrials;

/** Consecutive trials of the certified floor. */
public record Batch(Model model, ProposalTuning tuning, long first, long count) {
  // The price of a trial, measured on one core of a current server. A clock in its place would
  // make the number of trials, and so the result, differ between machines.
  private static final double SECONDS_PER_SAMPLE = 5e-9;
  private static final double SECONDS_PER_LARGE_SAMPLE = 10e-9;
  private static final double LARGE_RATE = 512;
  private static final double SECONDS_PER_SEGMENT = 100e-9;
  private static final double SECONDS_PER_SHARE = 45e-9;
  private static final double SECONDS_PER_TERM = 4.3e-9;
  // A term is slow if a shape is under 1, a count is large, or the model is too large for lanes.
  private static final double SECONDS_PER_SLOW_TERM = 9e-9;
  private static final double LARGE_COUNT = 10_000;
  // Without lanes, most terms of long segments are skipped, which makes up for much of that.
  private static final double SECONDS_PER_SKIPPABLE_TERM = 6e-9;
  private static final int LONG_TAU = 100;

  /** The credits say how much each part of the proposal contributed; see {@link ProposalTuning}. */
  public record Result(VarianceSums tally, double[] credits) {}

  /** The price of one trial, which depends on the model alone. */
  public static double trialSeconds(Model model) {
    boolean tooLarge = model.changes() > 1 && !LaneSolver.isQuicker(model);
    boolean slow =
        tooLarge
            || Collections.min(model.alpha()) < 1
            || model.tau() * Collections.max(model.alpha()) / model.beta() > LARGE_COUNT;
    double perTerm = slow ? SECONDS_PER_SLOW_TERM : SECONDS_PER_TERM;
    if (tooLarge && model.tau() > LONG_TAU) {
      perTerm = SECONDS_PER_SKIPPABLE_TERM;
    }
    return drawingSeconds(model) + perTerm * (double) ExactSolver.termCount(model);
  }

  private static double drawingSeconds(Model model) {
    double seconds = SECONDS_PER_SHARE * HardChangeProposal.evenShares(model).length;
    for (int k = 0; k <= model.changes(); k++) {
      boolean large = model.alpha().get(k) / model.beta() >= LARGE_RATE;
      seconds +=
          SECONDS_PER_SEGMENT
              + StepPrior.meanLength(model, k)
                  * (large ? SECONDS_PER_LARGE_SAMPLE : SECONDS_PER_SAMPLE);
    }
    return seconds;
  }

  /** The batch of the same size and tuning that comes so many later. */
  public Batch later(long batches) {
    return new Batch(model, tuning, first + batches * count, count);
  }

  public Result run(Heartbeat heartbeat) {
    PriorSampler source = new HardChangeProposal(model, tuning.shares()).source();
    var trials =
        SolvedTrials.of(model, source, first, count, LaneSolver.isQuicker(model), heartbeat);
    var sums = new BatchSums(model, tuning);
    for (long trial = first; trial < first + count; trial++) {
      heartbeat.beat();
      trials.draw(trial);
      sums.add(trial, trials);
    }
    return sums.result();
  }
}
