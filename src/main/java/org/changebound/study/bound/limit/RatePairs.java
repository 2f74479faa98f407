package org.changebound.study.bound.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Identity;
import org.changebound.model.Model;
import org.changebound.model.StepPrior;
import org.changebound.numeric.GammaRule;
import org.changebound.study.bound.shift.ShareQuadrature;

/**
 * A short rule for the mean of the fixed-rate error over the priors of two neighbouring rates.
 *
 * <p>The error is close to a cheap guess, a sum of powers of rho like the Ziv-Zakai floor's. A fine
 * rule for the priors, weighted by that guess, is cut into cells, and the slowly varying ratio of
 * the error to the guess is taken at each cell's centre of mass. So the nodes follow the rare pairs
 * that carry the error, however far out in the priors' tails they lie.
 */
public final class RatePairs {
  /** The mean is the sum of the weight times the error at these rates. */
  public record Node(double smaller, double larger, double weight) {}

  /** A pair of rates, by ln(distance + 1/tau) and by a contrast that is 0 for equal rates. */
  private record Atom(double mass, double logDistance, double contrast) {}

  private record Cell(List<Atom> atoms, Atom centre, double distanceSpread, double contrastSpread) {
    static Cell of(List<Atom> atoms) {
      double mass = moment(atoms, atom -> 1);
      var centre =
          new Atom(
              mass, moment(atoms, Atom::logDistance) / mass, moment(atoms, Atom::contrast) / mass);
      return new Cell(
          atoms,
          centre,
          moment(atoms, atom -> square(atom.logDistance - centre.logDistance)),
          // The error bends more with the contrast, and more so where it is small.
          16
              * (1 + FastMath.exp(centre.logDistance))
              * moment(atoms, atom -> square(atom.contrast - centre.contrast)));
    }

    double spread() {
      return distanceSpread + contrastSpread;
    }

    Collection<List<Atom>> halves() {
      ToDoubleFunction<Atom> along =
          distanceSpread > contrastSpread ? Atom::logDistance : Atom::contrast;
      return atoms.stream()
          .collect(
              Collectors.partitioningBy(
                  atom -> along.applyAsDouble(atom) < along.applyAsDouble(centre)))
          .values();
    }
  }

  private final int tau;
  private final int[] shifts;
  private final double[] shiftWeights;

  private RatePairs(Model model, int change) {
    tau = model.tau();
    shifts = IntStream.iterate(1, h -> h < tau, h -> 2 * h).toArray();
    shiftWeights =
        Arrays.stream(shifts)
            .mapToDouble(h -> (double) h * h * StepPrior.chanceStepsFit(model, change, h))
            .toArray();
  }

  public static List<Node> of(Model model, int change, int most) {
    var rule = new RatePairs(model, change);
    List<Atom> atoms = rule.atoms(model, change);
    List<Cell> cells = new ArrayList<>(atoms.isEmpty() ? List.of() : List.of(Cell.of(atoms)));
    for (int split = 1; split < most && !cells.isEmpty(); split++) {
      Cell widest = Collections.max(cells, Comparator.comparingDouble(Cell::spread));
      cells.removeIf(cell -> !Identity.isReplaced(widest, cell));
      widest.halves().stream().filter(half -> !half.isEmpty()).map(Cell::of).forEach(cells::add);
    }
    return cells.stream().map(cell -> rule.node(cell.centre)).toList();
  }

  private List<Atom> atoms(Model model, int change) {
    double shape = model.alpha().get(change) + model.alpha().get(change + 1);
    double[][] sums = GammaRule.nodes(shape, 1.4, 1e-12 * model.beta() / tau);
    var shares = new ShareQuadrature(model, change, 5, 14);
    List<Atom> atoms = new ArrayList<>();
    for (int i = 0; i < shifts.length; i++) {
      int h = shifts[i];
      List<Atom> part = new ArrayList<>();
      double logUnit =
          shares.integrate(
              h,
              (s, weight) -> {
                double separation = ShareQuadrature.separation(s);
                double contrast = -FastMath.expm1(-Math.abs(s) / 4);
                double excess = chernoffExcess(Math.abs(s));
                for (double[] sum : sums) {
                  double distance = separation * sum[0] / (model.beta() + h * separation);
                  part.add(
                      new Atom(
                          weight * sum[1] * FastMath.exp(-excess * distance),
                          FastMath.log(distance + 1.0 / tau),
                          contrast));
                }
              });
      double unit = shiftWeights[i] * FastMath.exp(logUnit);
      part.stream()
          .filter(atom -> unit * atom.mass > 1e-290)
          .forEach(atom -> atoms.add(new Atom(unit * atom.mass, atom.logDistance, atom.contrast)));
    }
    return atoms;
  }

  private Node node(Atom centre) {
    double distance = Math.max(0, FastMath.exp(centre.logDistance) - 1.0 / tau);
    double s = Math.max(1e-9, -4 * FastMath.log1p(-Math.min(centre.contrast, 1 - 1e-12)));
    double guess = 0;
    for (int i = 0; i < shifts.length; i++) {
      guess += shiftWeights[i] * FastMath.exp(-(shifts[i] + chernoffExcess(s)) * distance);
    }
    double larger = 2 * distance / square(FastMath.expm1(-s / 2));
    return new Node(larger * FastMath.exp(-s), larger, guess < 1e-300 ? 0 : centre.mass / guess);
  }

  /** Chernoff's distance over Bhattacharyya's, less 1, for rates a factor of exp(s) apart. */
  private static double chernoffExcess(double s) {
    if (s < 1e-2) {
      return 0;
    }
    double logMean = -FastMath.expm1(-s) / s;
    return 2 * (1 - logMean + logMean * FastMath.log(logMean)) / square(FastMath.expm1(-s / 2)) - 1;
  }

  private static double moment(List<Atom> atoms, ToDoubleFunction<Atom> value) {
    double sum = 0;
    for (Atom atom : atoms) {
      sum += atom.mass * value.applyAsDouble(atom);
    }
    return sum;
  }

  private static double square(double x) {
    return x * x;
  }
}
