package org.changebound.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Json;
import org.changebound.base.Resources;
import org.changebound.bound.Covering;
import org.changebound.bound.Portrait;
import org.changebound.study.Accuracy;
import org.changebound.study.BoundKind;
import org.changebound.study.BoundProgress;
import org.changebound.study.Forecast;
import org.changebound.study.ResultRow;
import org.changebound.study.Snapshot;
import org.changebound.study.Study;
import org.jspecify.annotations.Nullable;

/** The messages that the page draws: streamed to it live, or written into report.html. */
public final class PageData {
  private PageData() {}

  private record Header(
      String name,
      String caption,
      List<String> parameters,
      List<Named> axes,
      List<Named> estimators,
      List<Named> bounds,
      List<double[]> coordinates,
      String sampling,
      String definition,
      String command,
      String version) {}

  private record Named(String key, String title) {}

  private record Value(float rmse, float low, float high, boolean few, @Nullable String source) {}

  private record PointView(
      int point,
      String status,
      long trials,
      long wanted,
      Map<String, String> leftOut,
      List<Map<String, Value>> values) {}

  private record PortraitView(int point, @Nullable Covering covering, Portrait portrait) {}

  private record Progress(
      RunStatus run, String extent, long[] secondsLeft, long[] trialsPerSecond) {}

  public static String study(Study study, String command) {
    Stream<String> bounds =
        Stream.concat(Stream.of(ResultRow.FLOOR), study.bounds().stream().map(BoundKind::label));
    return Json.compact(
        new Header(
            study.name(),
            Captions.study(study),
            study.parameters(),
            study.axes().stream().map(axis -> new Named(axis.key(), axis.title())).toList(),
            named(study.estimators().stream()),
            named(bounds),
            study.points().stream()
                .map(
                    point ->
                        study.axes().stream().mapToDouble(axis -> axis.valueAt(point)).toArray())
                .toList(),
            study.sampling().label(),
            study.definition(),
            command,
            Resources.version()));
  }

  public static String point(Snapshot run, int point) {
    List<Map<String, Value>> values =
        IntStream.range(0, run.study().model(point).dimension())
            .mapToObj(
                i ->
                    ResultRow.of(run, point, i).stream()
                        .collect(Collectors.toMap(ResultRow::method, PageData::value)))
            .toList();
    long trials = run.points().get(point).trials().trials();
    return Json.compact(
        new PointView(
            point,
            Captions.status(run, point),
            trials,
            run.trialsWanted(point),
            run.study().leftOutAt(point),
            values));
  }

  /** A point's R(h) curves and ellipses, once its bounds are done. */
  public static Optional<String> portrait(Snapshot run, int point) {
    BoundProgress bounds = run.points().get(point).bounds();
    return Optional.ofNullable(bounds.portrait())
        .map(
            portrait ->
                Json.compact(new PortraitView(point, bounds.bounds().covering(), portrait)));
  }

  /** For each point, 0 stands for a pace that is not known. */
  public static String progress(Snapshot run, String directory) {
    Forecast forecast = Forecast.of(run);
    return Json.compact(
        new Progress(
            RunStatus.of(run, directory),
            Captions.extent(run),
            Arrays.stream(forecast.pointSecondsLeft())
                .map(Math::ceil)
                .mapToLong(Math::round)
                .toArray(),
            Arrays.stream(forecast.pointTrialsPerSecond()).mapToLong(Math::round).toArray()));
  }

  private static List<Named> named(Stream<String> methods) {
    return methods.map(method -> new Named(method, Captions.method(method))).toList();
  }

  private static Value value(ResultRow row) {
    Accuracy accuracy = row.accuracy();
    return new Value(
        (float) row.rmse(),
        (float) (accuracy == null ? 0 : accuracy.low()),
        (float) (accuracy == null ? 0 : accuracy.high()),
        row.fewErrors(),
        row.source() == null ? null : row.source().label());
  }
}
