package org.changebound.montecarlo;

import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.jspecify.annotations.Nullable;

/** Draws any trial of a model by its number, into arrays that the next draw reuses. */
public final class SeriesSource {
  private final int tau;
  private final TrialStream stream;
  private final ContinuousSampler[] rates;
  private final SegmentSampler poisson;
  private final @Nullable RareErrorProposal proposal;
  private final double[] truth;
  private final int[] steps;
  private final int[] changeIndex;
  private final int[] counts;
  private double weight = 1;

  public SeriesSource(Model model, long seed, Sampling sampling) {
    tau = model.tau();
    stream = new TrialStream(seed, model);
    rates =
        model.alpha().stream()
            .map(shape -> GammaSamplers.of(stream, shape, model.beta()))
            .toArray(ContinuousSampler[]::new);
    poisson = new SegmentSampler(stream);
    proposal = sampling == Sampling.IMPORTANCE ? new RareErrorProposal(model, stream) : null;
    truth = new double[model.dimension()];
    steps = new int[model.changes()];
    changeIndex = Parameter.changeIndices(model);
    counts = new int[model.length()];
  }

  /** Draws a trial; they are numbered from 0. */
  public void draw(long trial) {
    stream.startTrial(trial);
    for (int k = 0; k < rates.length; k++) {
      truth[k] = rates[k].sample();
    }
    for (int k = 0; k < steps.length; k++) {
      steps[k] = 1 + stream.nextInt(tau);
    }
    if (proposal != null) {
      weight = proposal.redraw(truth, steps);
    }
    int start = 0;
    for (int k = 0; k < rates.length; k++) {
      int end = counts.length;
      if (k < steps.length) {
        end = start + steps[k];
        truth[changeIndex[k]] = end;
      }
      poisson.fill(truth[k], counts, start, end);
      start = end;
    }
  }

  /** The parameters that the series was drawn from. */
  public double[] truth() {
    return truth;
  }

  public int[] counts() {
    return counts;
  }

  /** The trial's importance weight, from 0 to 2; always 1 under plain sampling. */
  public double weight() {
    return weight;
  }
}
