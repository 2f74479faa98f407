package org.changebound.model;

import java.util.List;
import org.changebound.base.InputException;
import org.changebound.text.Text;

/**
 * A Poisson series with K changes, and the prior on its parameters.
 *
 * <p>Rate k is Gamma(alpha[k], rate beta). Each change comes 1 to tau samples after the one before,
 * uniformly. Parameters are always ordered lambda1..lambda(K+1), t1..tK, where tk is the last
 * sample of segment k, counted from 1.
 *
 * @param length the number of samples, T
 * @param tau the longest step between changes
 * @param alpha the shape of each rate's prior: K + 1 values
 * @param beta the inverse scale of every rate's prior
 */
public record Model(int length, int tau, List<Double> alpha, double beta) {
  /** The most samples that a model can have. */
  public static final int MAX_LENGTH = 100_000;

  /**
   * Checks the model.
   *
   * @throws InputException if it is impossible or past a limit
   */
  public Model {
    alpha = List.copyOf(alpha);
    int changes = alpha.size() - 1;
    if (changes < 1 || changes > ModelLimits.MAX_CHANGES) {
      throw new InputException(
          "alpha",
          "alpha needs one value for each segment, from 2 (one change) to %s, but has %s."
              .formatted(ModelLimits.MAX_CHANGES + 1, alpha.size()));
    }
    if (length <= changes || length > MAX_LENGTH) {
      throw new InputException(
          "length",
          "length must be from %s (one sample for each segment) to %s, but is %s."
              .formatted(changes + 1, Text.grouped(MAX_LENGTH), length));
    }
    if (tau < 1 || (long) changes * tau > length - 1) {
      throw new InputException(
          "tau",
          "tau must be from 1 to %s, so that K*tau <= T-1 with K=%s and T=%s, but is %s."
              .formatted((length - 1) / changes, changes, length, tau));
    }
    if (!(beta > 0 && beta <= ModelLimits.MAX_BETA)) {
      throw new InputException(
          "beta", "beta must be above 0 and at most 1e9, but is " + Text.exact(beta) + ".");
    }
    for (double shape : alpha) {
      if (!(shape >= ModelLimits.MIN_ALPHA && shape <= ModelLimits.MAX_ALPHA)) {
        throw new InputException(
            "alpha", "each alpha must be from 0.01 to 1e7, but one is " + Text.exact(shape) + ".");
      }
      if (Math.max(shape, 1) / beta > ModelLimits.MAX_MEAN_RATE) {
        throw new InputException(
            "beta",
            "the rate scale max(alpha, 1)/beta is %s counts a sample, past the limit of 1e7. Raise beta."
                .formatted(Text.rounded(Math.max(shape, 1) / beta, 3)));
      }
    }
  }

  /** A model whose tau is the largest that fits. */
  public static Model of(int length, List<Double> alpha, double beta) {
    return new Model(length, (length - 1) / Math.max(alpha.size() - 1, 1), alpha, beta);
  }

  /** The number of changes, K. */
  public int changes() {
    return alpha.size() - 1;
  }

  /** The number of parameters, 2K + 1. */
  public int dimension() {
    return 2 * changes() + 1;
  }

  /** The parameters' names, in the order of every vector and matrix. */
  public List<String> parameters() {
    return Parameter.all(this).stream().map(Parameter::name).toList();
  }
}
