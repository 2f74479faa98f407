package org.changebound.bound.certified;

import java.util.Collections;
import org.changebound.base.Pulse;
import org.changebound.estimate.ExactSolver;
import org.changebound.model.Model;
import org.changebound.model.StepPrior;
import org.changebound.montecarlo.HardChangeProposal;
import org.changebound.montecarlo.SolvedTrials;

/** Consecutive trials of the certified floor. */
public record Batch(Model model, Tuning tuning, long first, long count) {
  // The prices of drawing a trial, to go with the solvers' own.
  private static final double SECONDS_PER_SAMPLE = 5e-9;
  private static final double SECONDS_PER_LARGE_SAMPLE = 10e-9;
  private static final double LARGE_RATE = 512;
  private static final double SECONDS_PER_SEGMENT = 100e-9;
  private static final double SECONDS_PER_SHARE = 45e-9;

  // A term is slow if a shape is under 1, or if a segment's count is large.
  private static final double SECONDS_PER_TERM = 6e-9;
  private static final double SECONDS_PER_SLOW_TERM = 20e-9;
  private static final double LARGE_COUNT = 10_000;

  /** The credits are for the proposal's shares. */
  public record Result(Tally tally, double[] credits) {}

  /** A guess at a trial's cost, before any has been counted. */
  public static double guessSeconds(Model model) {
    boolean slow =
        Collections.min(model.alpha()) < 1
            || model.tau() * Collections.max(model.alpha()) / model.beta() > LARGE_COUNT;
    return drawingSeconds(model)
        + (slow ? SECONDS_PER_SLOW_TERM : SECONDS_PER_TERM) * (double) ExactSolver.termCount(model);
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

  public Result run(Pulse pulse) {
    var trials =
        SolvedTrials.metered(
            model, new HardChangeProposal(model, tuning.shares()).source(), first, count, pulse);
    var sums = new BatchSums(model, tuning);
    for (long trial = first; trial < first + count; trial++) {
      pulse.beat();
      trials.moveTo(trial);
      sums.add(trial, trials);
    }
    return sums.result(
        trials.posterior().nominalSeconds() + (double) count * drawingSeconds(model));
  }
}
