package org.changebound.study.bound;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.bound.covering.Covering;
import org.changebound.study.bound.covering.ShiftEllipse;
import org.changebound.study.bound.shift.ShiftProfile;
import org.changebound.text.Text;

/** What a bound says about one model. */
public sealed interface BoundValue {
  /** The bound on one parameter's mean square error, if it covers that parameter. */
  Optional<Double> mse(Parameter parameter);

  /** R(h) along each parameter's nearest shift; empty unless this value rests on single R(h). */
  default List<ShiftProfile> profiles() {
    return List.of();
  }

  /** How the method fell short, as by its budget. It is a clause, and empty if there is no such. */
  default String note() {
    return "";
  }

  /** One value for each parameter, by index; NaN where there is none. */
  record Diagonal(double[] values, @Override String note) implements BoundValue {
    public static Diagonal of(Model model, List<Parameter> covered, double[] mse, String note) {
      double[] values = new double[model.dimension()];
      Arrays.fill(values, Double.NaN);
      for (int i = 0; i < mse.length; i++) {
        values[covered.get(i).index()] = mse[i];
      }
      return new Diagonal(values, note);
    }

    @Override
    public Optional<Double> mse(Parameter parameter) {
      return Optional.of(values[parameter.index()]).filter(value -> !value.isNaN());
    }
  }

  /** A bound on the whole error matrix. */
  record Matrix(double[][] matrix) implements BoundValue {
    @Override
    public Optional<Double> mse(Parameter parameter) {
      return Optional.of(matrix[parameter.index()][parameter.index()]);
    }
  }

  /**
   * For each parameter, the largest R(h)_ii and the h that attains it.
   *
   * @param exhaustive whether all of H was tried; the floor is valid either way
   */
  record AtShifts(
      double[] values, int[][] h, boolean exhaustive, @Override List<ShiftProfile> profiles)
      implements BoundValue {
    @Override
    public Optional<Double> mse(Parameter parameter) {
      return Optional.of(values[parameter.index()]);
    }
  }

  /**
   * Floors from simulation.
   *
   * @param certificates one for each parameter; none if the budget was too small to try
   * @param kept what another budget goes on from
   */
  record Statistical(
      List<Certificate> certificates,
      long trials,
      @Override String note,
      double budget,
      Checkpoint kept)
      implements BoundValue {
    public Optional<Certificate> certificate(Parameter parameter) {
      return certificates.isEmpty()
          ? Optional.empty()
          : Optional.of(certificates.get(parameter.index()));
    }

    @Override
    public Optional<Double> mse(Parameter parameter) {
      return certificate(parameter).map(Certificate::floor);
    }
  }

  /**
   * A matrix that covers the R(h), with a sample of them for drawing.
   *
   * @param rounds that it took; 0 if an older release stored it
   */
  record Ellipsoid(
      Covering covering,
      int rounds,
      @Override List<ShiftProfile> profiles,
      List<ShiftEllipse> ellipses)
      implements BoundValue {
    @Override
    public Optional<Double> mse(Parameter parameter) {
      return Optional.of(covering.matrix()[parameter.index()][parameter.index()]);
    }

    @Override
    public String note() {
      return covering.missesItsAim()
          ? "stopped at a duality gap of %s, short of the usual 1e-7. It covers every R(h), and its log det is at most that much too high"
              .formatted(Text.rounded(requireNonNull(covering.gap()), 2))
          : "";
    }
  }
}
