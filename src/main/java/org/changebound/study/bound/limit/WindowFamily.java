package org.changebound.study.bound.limit;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.model.GammaPrior;
import org.changebound.model.Model;
import org.changebound.model.StepPrior;

/**
 * Some of the windows that one change is left in when all the others are told. They differ in one
 * size, in which their errors are smooth, so only some sizes are computed.
 *
 * @param probability of each size, by index
 */
public record WindowFamily(double[] probability, IntFunction<Window> window) {
  // Taken off each interpolated window. The tests hold the interpolation's error under it.
  private static final double SAFETY = 0.015;

  /** The families whose probabilities add up to 1, but for windows with a single place. */
  public static List<WindowFamily> of(Model model, int change) {
    int tau = model.tau();
    GammaPrior before = GammaPrior.of(model, change);
    GammaPrior after = GammaPrior.of(model, change + 1);
    if (change + 1 == model.changes()) {
      // The size is what the window has beyond its last place.
      double[] starts = StepPrior.lengthAfter(model, change);
      return List.of(
          new WindowFamily(
              Arrays.copyOfRange(starts, tau, starts.length),
              beyond -> new Window(tau + beyond, 1, tau, before, after)));
    }
    // The size is the number of places. A window has one sample more, or is cut by tau at both
    // ends.
    double[] shorter =
        IntStream.rangeClosed(0, tau)
            .mapToDouble(places -> places < 2 ? 0 : places / ((double) tau * tau))
            .toArray();
    double[] longer = shorter.clone();
    shorter[tau] /= 2;
    longer[tau] /= 2;
    return List.of(
        new WindowFamily(shorter, places -> new Window(places + 1, 1, places, before, after)),
        new WindowFamily(
            longer,
            places -> new Window(2 * tau + 1 - places, tau + 1 - places, tau, before, after)));
  }

  /** The windows to compute. */
  public Stream<Window> nodes(Truncation truncation) {
    return sizes(truncation).mapToObj(window);
  }

  /** The family's share of the mean of an error that is known at the nodes. */
  public double mean(Truncation truncation, ToDoubleFunction<Window> error) {
    SortedMap<Long, Double> logs = new TreeMap<>();
    sizes(truncation)
        .forEach(
            size -> logs.put((long) size, FastMath.log(error.applyAsDouble(window.apply(size)))));
    var curve = new LogCurve(logs);
    return IntStream.range(0, probability.length)
        .mapToDouble(
            size ->
                probability[size]
                    * curve.at(size)
                    * (logs.containsKey((long) size) ? 1 : 1 - SAFETY))
        .sum();
  }

  /** Sizes at either end that hold under a thousandth of the family are left out. */
  private IntStream sizes(Truncation truncation) {
    double[] below = probability.clone();
    for (int size = 1; size < below.length; size++) {
      below[size] += below[size - 1];
    }
    double all = below[below.length - 1];
    int least = (int) Arrays.stream(below).filter(mass -> mass < 1e-3 * all).count();
    int most = (int) Arrays.stream(below).filter(mass -> mass < (1 - 1e-3) * all).count();
    return all == 0
        ? IntStream.empty()
        : IntStream.iterate(
            most,
            size -> size >= least,
            size -> size == least ? -1 : Math.max(least, (int) (size / truncation.windowRatio())));
  }
}
