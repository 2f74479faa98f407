package org.changebound.study.store;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Map;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.bound.Checkpoint;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.bound.covering.Covering;
import org.changebound.study.bound.covering.ShiftEllipse;
import org.changebound.study.bound.shift.ShiftProfile;
import org.changebound.study.result.BoundProgress;
import org.jspecify.annotations.Nullable;

/**
 * One bound of one model, as it is stored.
 *
 * @param version of the method that computed it
 */
record BoundRecord(int version, State state) {
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes({
    @JsonSubTypes.Type(name = "unfinished", value = Unfinished.class),
    @JsonSubTypes.Type(name = "diagonal", value = Diagonal.class),
    @JsonSubTypes.Type(name = "matrix", value = Matrix.class),
    @JsonSubTypes.Type(name = "shifts", value = AtShifts.class),
    @JsonSubTypes.Type(name = "ellipsoid", value = Ellipsoid.class),
    @JsonSubTypes.Type(name = "statistical", value = Statistical.class)
  })
  sealed interface State {
    BoundProgress addTo(BoundProgress progress, Bound bound);

    /** The state for a study with this budget: under another budget, the bound is unfinished. */
    default State under(double studysBudget) {
      return this;
    }
  }

  record Unfinished(Map<String, double[]> kept) implements State {
    @Override
    public BoundProgress addTo(BoundProgress progress, Bound bound) {
      return progress.with(bound, new Checkpoint(kept));
    }
  }

  /** A parameter without a value has the text "NaN". */
  record Diagonal(double[] mse, String note) implements State {
    @Override
    public BoundProgress addTo(BoundProgress progress, Bound bound) {
      return progress.with(bound, new BoundValue.Diagonal(mse, note));
    }
  }

  record Matrix(double[][] matrix) implements State {
    @Override
    public BoundProgress addTo(BoundProgress progress, Bound bound) {
      return progress.with(bound, new BoundValue.Matrix(matrix));
    }
  }

  record AtShifts(double[] mse, int[][] h, boolean exhaustive, List<Profile> profiles)
      implements State {
    @Override
    public BoundProgress addTo(BoundProgress progress, Bound bound) {
      return progress.with(bound, new BoundValue.AtShifts(mse, h, exhaustive, live(profiles)));
    }
  }

  /** Before version 3 it has no rounds, which reads as 0. */
  record Ellipsoid(
      double[][] matrix,
      double logDet,
      @Nullable Double gap,
      long vectors,
      boolean exhaustive,
      int rounds,
      List<Profile> profiles,
      List<Ellipse> ellipses)
      implements State {
    @Override
    public BoundProgress addTo(BoundProgress progress, Bound bound) {
      return progress.with(
          bound,
          new BoundValue.Ellipsoid(
              new Covering(matrix, logDet, gap, vectors, exhaustive),
              rounds,
              live(profiles),
              ellipses.stream().map(each -> new ShiftEllipse(each.h, each.matrix)).toList()));
    }
  }

  record Statistical(
      List<Limit> limits, long trials, String note, double budget, Map<String, double[]> kept)
      implements State {
    @Override
    public BoundProgress addTo(BoundProgress progress, Bound bound) {
      List<Certificate> certificates =
          limits.stream()
              .map(
                  each ->
                      new Certificate(
                          each.mse, each.estimate, each.standardError, each.fewErrors, each.tight))
              .toList();
      return progress.with(
          bound,
          new BoundValue.Statistical(certificates, trials, note, budget, new Checkpoint(kept)));
    }

    @Override
    public State under(double studysBudget) {
      return studysBudget == budget ? this : new Unfinished(kept);
    }
  }

  record Limit(
      double mse, double estimate, double standardError, boolean fewErrors, boolean tight) {}

  record Profile(int change, int[] h, double[] mse) {}

  record Ellipse(int[] h, double[][] matrix) {}

  static State stateOf(BoundValue value) {
    List<Profile> profiles =
        value.profiles().stream()
            .map(each -> new Profile(each.change(), each.h(), each.mse()))
            .toList();
    if (value instanceof BoundValue.Ellipsoid ellipsoid) {
      Covering found = ellipsoid.covering();
      return new Ellipsoid(
          found.matrix(),
          found.logDet(),
          found.gap(),
          found.vectors(),
          found.exhaustive(),
          ellipsoid.rounds(),
          profiles,
          ellipsoid.ellipses().stream().map(each -> new Ellipse(each.h(), each.matrix())).toList());
    }
    if (value instanceof BoundValue.Statistical found) {
      List<Limit> limits =
          found.certificates().stream()
              .map(
                  each ->
                      new Limit(
                          each.floor(),
                          each.estimate(),
                          each.standardError(),
                          each.fewErrors(),
                          each.tight()))
              .toList();
      return new Statistical(
          limits, found.trials(), found.note(), found.budget(), found.kept().vectors());
    }
    if (value instanceof BoundValue.AtShifts best) {
      return new AtShifts(best.values(), best.h(), best.exhaustive(), profiles);
    }
    return value instanceof BoundValue.Matrix whole
        ? new Matrix(whole.matrix())
        : new Diagonal(((BoundValue.Diagonal) value).values(), value.note());
  }

  private static List<ShiftProfile> live(List<Profile> profiles) {
    return profiles.stream().map(each -> new ShiftProfile(each.change, each.h, each.mse)).toList();
  }
}
