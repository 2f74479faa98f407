package org.changebound.study.trial.scenario;

import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Gamma draws whose bits do not depend on the JVM. */
public final class GammaSamplers {
  private GammaSamplers() {}

  /** Draws from Gamma(shape, rate). */
  public static ContinuousSampler of(UniformRandomProvider random, double shape, double rate) {
    if (shape >= 1) {
      return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1 / rate);
    }
    // Commons RNG's own method for these shapes returns Math.pow's result.
    ContinuousSampler raised = of(random, shape + 1, rate);
    return () -> raised.sample() * FastMath.pow(random.nextDouble(), 1 / shape);
  }
}
