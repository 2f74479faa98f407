package org.changebound.study;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import org.changebound.bound.Covering;
import org.changebound.bound.SingleFloor;
import org.changebound.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * The bounds found so far for one model; null stands for one that is not wanted, does not apply or
 * is not finished.
 *
 * @param zivZakai one value for each change
 * @param knownChanges one value for each rate
 */
public record Bounds(
    @Nullable Covering covering,
    @Nullable SingleFloor single,
    double @Nullable [][] joint,
    double @Nullable [] zivZakai,
    double @Nullable [] knownChanges) {
  static final Bounds NONE = new Bounds(null, null, null, null, null);

  /** The best proven floor on a parameter's mean square error. */
  public record Floor(double mse, BoundKind source) {}

  /** One bound on one parameter's mean square error, if it has one. */
  public Optional<Double> mse(BoundKind kind, Model model, int parameter) {
    int change = parameter - model.changes() - 1;
    return Optional.ofNullable(
        switch (kind) {
          case COVERING -> covering == null ? null : covering.matrix()[parameter][parameter];
          case SINGLE -> single == null ? null : single.mse()[parameter];
          case JOINT -> joint == null ? null : joint[parameter][parameter];
          case ZIV_ZAKAI -> zivZakai == null || change < 0 ? null : zivZakai[change];
          case KNOWN_CHANGES ->
              knownChanges == null || change >= 0 ? null : knownChanges[parameter];
        });
  }

  /** B* takes no part: only its determinant is a proven floor. */
  public Optional<Floor> floor(Model model, int parameter) {
    return Arrays.stream(BoundKind.values())
        .filter(kind -> kind != BoundKind.COVERING)
        .flatMap(kind -> mse(kind, model, parameter).map(mse -> new Floor(mse, kind)).stream())
        .max(Comparator.comparingDouble(Floor::mse));
  }
}
