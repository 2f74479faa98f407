package org.changebound.study.trial.scenario;

import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.jspecify.annotations.Nullable;

/** Draws any trial of a model by its number, into arrays that the next draw reuses. */
public final class PriorSampler implements Trials {
  private final int tau;
  private final TrialStream stream;
  private final ContinuousSampler[] rates;
  private final SegmentSampler poisson;
  private final @Nullable Proposal proposal;
  private final double[] truth;
  private final int[] steps;
  private final int[] changeIndex;
  private final int[] counts;
  private double weight = 1;

  public PriorSampler(Model model, long seed, Sampling sampling) {
    this(model, new TrialStream(seed, model), sampling);
  }

  private PriorSampler(Model model, TrialStream stream, Sampling sampling) {
    this(
        model,
        stream,
        switch (sampling) {
          case PLAIN -> null;
          case IMPORTANCE -> new RareErrorProposal(model, stream);
          case TARGETED -> new TargetedProposal(model, stream);
        });
  }

  /** The proposal must draw from the same stream. */
  PriorSampler(Model model, TrialStream stream, @Nullable Proposal proposal) {
    this.stream = stream;
    this.proposal = proposal;
    tau = model.tau();
    rates =
        model.alpha().stream()
            .map(shape -> GammaSamplers.of(stream, shape, model.beta()))
            .toArray(ContinuousSampler[]::new);
    poisson = new SegmentSampler(stream);
    truth = new double[model.dimension()];
    steps = new int[model.changes()];
    changeIndex = Parameter.changeIndices(model);
    counts = new int[model.length()];
  }

  @Override
  public void draw(long trial) {
    stream.startTrial(trial);
    for (int k = 0; k < rates.length; k++) {
      truth[k] = rates[k].sample();
    }
    for (int k = 0; k < steps.length; k++) {
      steps[k] = 1 + stream.nextInt(tau);
    }
    if (proposal != null) {
      proposal.redraw(truth, steps);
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
    if (proposal != null) {
      weight = proposal.finish(truth, steps, counts);
    }
  }

  @Override
  public double[] truth() {
    return truth;
  }

  @Override
  public int[] counts() {
    return counts;
  }

  /** In a study it is at most {@link Sampling#largestWeight}. */
  @Override
  public double weight() {
    return weight;
  }
}
