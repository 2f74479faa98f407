package org.changebound.study.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.bound.covering.Covering;
import org.changebound.study.result.PointState;
import org.changebound.study.result.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * The published shape of one model's bounds: {@code bound --json}, and each point of results.json.
 */
public final class BoundsJson {
  private BoundsJson() {}

  record CoveringEntry(
      double[][] matrix,
      double logDet,
      @Nullable Double gap,
      long vectors,
      boolean exhaustive,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) String note) {
    static CoveringEntry of(BoundValue.Ellipsoid value) {
      Covering found = value.covering();
      return new CoveringEntry(
          found.matrix(),
          found.logDet(),
          found.gap(),
          found.vectors(),
          found.exhaustive(),
          value.note());
    }
  }

  private record ShiftsEntry(double[] mse, int[][] h, boolean exhaustive) {}

  private record MatrixEntry(double[][] matrix) {}

  private record DiagonalEntry(
      List<@Nullable Double> mse, @JsonInclude(JsonInclude.Include.NON_EMPTY) String note) {}

  /**
   * The estimate is the plain one of the least error; the floors are too high with chance delta.
   */
  private record StatisticalEntry(
      List<@Nullable Double> mse,
      double delta,
      List<@Nullable Double> estimate,
      List<@Nullable Double> estimateStdError,
      List<@Nullable Boolean> fewErrors,
      long trials,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) String note) {
    static StatisticalEntry of(Model model, Bounds bounds, BoundValue.Statistical found) {
      return new StatisticalEntry(
          each(model, found::mse),
          Certificate.DELTA,
          each(model, at -> bounds.certificate(at).map(Certificate::estimate)),
          each(
              model,
              at ->
                  bounds
                      .certificate(at)
                      .filter(Certificate::hasSeenErrors)
                      .map(Certificate::standardError)),
          each(model, at -> bounds.certificate(at).map(Certificate::fewErrors)),
          found.trials(),
          found.note());
    }
  }

  private record FloorEntry(List<@Nullable Double> mse, List<@Nullable String> source) {}

  /** Every bound has a field, its name in camel case; it is null if the bound was not computed. */
  public static Map<String, @Nullable Object> fields(Snapshot run, int point) {
    Model model = run.study().model(point);
    PointState state = run.points().get(point);
    Bounds bounds = state.bounds().found();
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("parameters", model.parameters());
    for (Bound bound : BoundRegistry.ALL) {
      fields.put(
          camelCase(bound.name()),
          bounds.value(bound).map(value -> entry(model, bounds, value)).orElse(null));
    }
    fields.put(
        "floor",
        new FloorEntry(
            each(model, parameter -> bounds.floor(parameter).map(Bounds.Floor::mse)),
            each(model, parameter -> bounds.floor(parameter).map(best -> best.source().name()))));
    fields.put("leftOut", run.study().leftOutAt(point));
    if (!state.failedBounds().isEmpty()) {
      fields.put("failed", state.failedBounds());
    }
    return fields;
  }

  private static Object entry(Model model, Bounds bounds, BoundValue value) {
    if (value instanceof BoundValue.Ellipsoid ellipsoid) {
      return CoveringEntry.of(ellipsoid);
    }
    if (value instanceof BoundValue.Statistical found) {
      return StatisticalEntry.of(model, bounds, found);
    }
    if (value instanceof BoundValue.AtShifts best) {
      return new ShiftsEntry(best.values(), best.h(), best.exhaustive());
    }
    return value instanceof BoundValue.Matrix whole
        ? new MatrixEntry(whole.matrix())
        : new DiagonalEntry(each(model, value::mse), value.note());
  }

  private static String camelCase(String name) {
    return Pattern.compile("-(.)")
        .matcher(name)
        .replaceAll(next -> next.group(1).toUpperCase(Locale.ROOT));
  }

  /** A value for each parameter, with null where there is none. */
  static <T> List<@Nullable T> each(Model model, Function<Parameter, Optional<T>> value) {
    List<@Nullable T> values = new ArrayList<>();
    Parameter.all(model).forEach(parameter -> values.add(value.apply(parameter).orElse(null)));
    return values;
  }
}
