package org.changebound.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.Text;
import org.changebound.bound.Covering;
import org.changebound.bound.SingleFloor;
import org.changebound.model.Model;
import org.changebound.study.BoundKind;
import org.changebound.study.Bounds;
import org.jspecify.annotations.Nullable;

/** One model's bounds, as a table or as JSON. */
public final class BoundsReport {
  private BoundsReport() {}

  /** The fields of {@code bound --json}. A bound that was not computed is null. */
  public static Map<String, @Nullable Object> fields(
      Model model, Bounds bounds, Map<String, String> leftOut) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("parameters", model.parameters());
    fields.put("covering", bounds.covering());
    fields.put("single", bounds.single());
    fields.put("joint", bounds.joint() == null ? null : Map.of("matrix", bounds.joint()));
    fields.put(
        "zivZakai", bounds.zivZakai() == null ? null : column(model, bounds, BoundKind.ZIV_ZAKAI));
    fields.put(
        "knownChanges",
        bounds.knownChanges() == null ? null : column(model, bounds, BoundKind.KNOWN_CHANGES));
    Map<String, Object> floor = new LinkedHashMap<>();
    floor.put("mse", each(model, i -> bounds.floor(model, i).map(Bounds.Floor::mse)));
    floor.put(
        "source", each(model, i -> bounds.floor(model, i).map(best -> best.source().label())));
    fields.put("floor", floor);
    fields.put("leftOut", leftOut);
    return fields;
  }

  public static String table(Model model, Bounds bounds, Map<String, String> leftOut) {
    List<BoundKind> shown =
        Arrays.stream(BoundKind.values())
            .filter(
                kind ->
                    each(model, i -> bounds.mse(kind, model, i)).stream()
                        .anyMatch(Objects::nonNull))
            .toList();
    List<String> header = new ArrayList<>(List.of("parameter", "floor", "from"));
    shown.forEach(kind -> header.add(kind == BoundKind.COVERING ? "paper's B*" : kind.label()));
    SingleFloor single = bounds.single();
    header.add(single == null ? "" : "single's h");
    var table = new TextTable(header);
    for (int i = 0; i < model.dimension(); i++) {
      Optional<Bounds.Floor> floor = bounds.floor(model, i);
      List<String> cells = new ArrayList<>();
      cells.add(model.parameters().get(i));
      cells.add(rmse(floor.map(Bounds.Floor::mse)));
      cells.add(floor.map(best -> best.source().label()).orElse("-"));
      for (BoundKind kind : shown) {
        cells.add(rmse(bounds.mse(kind, model, i)));
      }
      cells.add(single == null ? "" : joined(single.h()[i]));
      table.add(cells);
    }
    return Captions.model(model)
        + "\n\nLower bounds on the RMSE (rates in counts a sample, changes in samples)\n"
        + table
        + "\n"
        + certificate(bounds.covering())
        + leftOut(leftOut);
  }

  /** R(h) for one h. */
  public static String matrix(Model model, int[] h, double[][] matrix) {
    var table = new TextTable(Stream.concat(Stream.of(""), model.parameters().stream()).toList());
    for (int i = 0; i < matrix.length; i++) {
      Stream<String> entries = Arrays.stream(matrix[i]).mapToObj(entry -> Text.rounded(entry, 6));
      table.add(Stream.concat(Stream.of(model.parameters().get(i)), entries).toList());
    }
    return Captions.model(model)
        + "\n\nR(h) at h = "
        + joined(h)
        + ", a lower bound on the error matrix\n"
        + table;
  }

  static String leftOut(Map<String, String> reasons) {
    return reasons.entrySet().stream()
        .map(entry -> "Left out: " + entry.getKey() + " " + entry.getValue() + ".\n")
        .collect(Collectors.joining());
  }

  private static String certificate(@Nullable Covering covering) {
    if (covering == null) {
      return "";
    }
    Double gap = covering.gap();
    String vectors = Text.count(covering.vectors(), "h-vector");
    return "B*: log det "
        + Text.rounded(covering.logDet(), 8)
        + (gap == null
            ? ". Not exhaustive: H was searched, and B* is known to cover only "
                + vectors
                + ", with no certificate.\n"
            : ", duality gap " + Text.rounded(gap, 2) + ", checked against all " + vectors + ".\n")
        + "Only the determinant of B* is a proven floor, not its diagonal.\n";
  }

  private static Map<String, Object> column(Model model, Bounds bounds, BoundKind kind) {
    return Map.of("mse", each(model, i -> bounds.mse(kind, model, i)));
  }

  private static <T> List<@Nullable T> each(Model model, IntFunction<Optional<T>> value) {
    List<@Nullable T> values = new ArrayList<>();
    for (int i = 0; i < model.dimension(); i++) {
      values.add(value.apply(i).orElse(null));
    }
    return values;
  }

  private static String rmse(Optional<Double> mse) {
    return mse.map(value -> Text.rounded(Math.sqrt(value), 4)).orElse("-");
  }

  private static String joined(int[] h) {
    return Arrays.stream(h).mapToObj(Integer::toString).collect(Collectors.joining(","));
  }
}
