package org.changebound.study.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Resources;
import org.changebound.model.Parameter;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.Round;
import org.changebound.study.bound.covering.ShiftEllipse;
import org.changebound.study.bound.shift.ShiftProfile;
import org.changebound.study.bound.shift.ShiftSpace;
import org.changebound.study.result.Activity;
import org.changebound.study.result.Cost;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.PointPace;
import org.changebound.study.result.PointState;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.text.Json;
import org.jspecify.annotations.Nullable;

/** The messages that the page draws: streamed to it live, or written into report.html. */
public final class PageData {
  private final Study study;
  private final MeasureViews measures;

  public PageData(Study study) {
    this.study = study;
    measures = new MeasureViews(study);
  }

  private record Header(
      String name,
      String caption,
      List<String> parameters,
      List<Named> axes,
      List<Named> estimators,
      List<BoundView> bounds,
      String floorNote,
      List<double[]> coordinates,
      List<String> places,
      MeasureViews.Header measures,
      String sampling,
      boolean hasPrecision,
      String definition,
      String command,
      String version) {}

  private record Named(String key, String title) {}

  /** A minor bound is one of those behind the floor, and is hidden until it is asked for. */
  private record BoundView(String key, String title, boolean minor, boolean statistical) {}

  private record Value(
      float rmse,
      float low,
      float high,
      boolean few,
      boolean rare,
      boolean underFloor,
      boolean conditional,
      @Nullable String source) {}

  private record PointView(
      int point,
      String status,
      String statusInWords,
      long trials,
      long wanted,
      boolean provisional,
      Map<String, String> leftOut,
      Map<String, String> notes,
      List<FloorShortfall> slack,
      @Nullable RoundView supremum,
      List<Map<String, Value>> values,
      MeasureViews.@Nullable AtPoint measures) {}

  /** Where an unfinished B* stands. */
  private record RoundView(int round, @Nullable Double gap, boolean exhaustive) {}

  private record ShiftsView(
      int point,
      BoundsJson.@Nullable CoveringEntry covering,
      int rounds,
      List<ShiftProfile> profiles,
      List<ShiftEllipse> ellipses) {}

  private record Progress(
      RunStatus run,
      String extent,
      @Nullable String timeLeft,
      String queue,
      List<Cost.Part> costs,
      List<Activity.Throughput> throughput,
      List<Float> trialsLeft,
      List<Float> secondsLeft,
      List<Float> trialsPerSecond) {}

  public String study(String command) {
    List<BoundView> bounds =
        Stream.concat(
                Stream.of(
                    new BoundView(Study.FLOOR, Captions.bound(study, Study.FLOOR), false, false)),
                study.bounds().stream()
                    .map(
                        bound ->
                            new BoundView(
                                bound.name(),
                                bound.title(),
                                bound.isFloor(),
                                bound.isStatistical())))
            .toList();
    return Json.compact(
        new Header(
            study.name(),
            Captions.study(study),
            study.parameters().stream().map(Parameter::name).toList(),
            study.axes().stream().map(axis -> new Named(axis.key(), axis.title())).toList(),
            study.estimators().stream()
                .map(spec -> new Named(spec.title(), Captions.estimator(spec)))
                .toList(),
            bounds,
            study.hasStatisticalBound() ? Captions.STATISTICAL : "",
            study.points().stream()
                .map(
                    point ->
                        study.axes().stream().mapToDouble(axis -> axis.valueAt(point)).toArray())
                .toList(),
            IntStream.range(0, study.points().size()).mapToObj(study::place).toList(),
            measures.header(),
            study.sampling().label(),
            study.precision() != null,
            study.definition(),
            command,
            Resources.version()));
  }

  public String point(Snapshot run, int point) {
    List<Map<String, Value>> values =
        run.study().parameters().stream()
            .map(
                parameter ->
                    ResultRow.of(run, point, parameter).stream()
                        .collect(Collectors.toMap(ResultRow::method, PageData::value)))
            .toList();
    long trials = run.points().get(point).trials().trials();
    return Json.compact(
        new PointView(
            point,
            Captions.status(run, point),
            Captions.statusInWords(run, point),
            trials,
            run.trialsWanted(point),
            run.points().get(point).hasProvisionalFloor(),
            run.study().leftOutAt(point),
            run.points().get(point).bounds().found().notes(),
            FloorShortfall.at(run, point),
            supremum(run, point).orElse(null),
            values,
            measures.at(run, point)));
  }

  private static Optional<RoundView> supremum(Snapshot run, int point) {
    PointState state = run.points().get(point);
    return state.boundsToDo().stream()
        .map(state.bounds().unfinished()::get)
        .flatMap(kept -> Round.keptIn(kept, run.study().model(point)).stream())
        .findAny()
        .map(
            round ->
                new RoundView(
                    round.number(),
                    Double.isFinite(round.bracket().gap()) ? round.bracket().gap() : null,
                    ShiftSpace.of(run.study().model(point)).exhaustive()));
  }

  /** A point's R(h) curves and ellipses, once its bounds are done. */
  public static Optional<String> shifts(Snapshot run, int point) {
    PointState state = run.points().get(point);
    Bounds bounds = state.bounds().found();
    Optional<BoundValue.Ellipsoid> ellipsoid = bounds.first(BoundValue.Ellipsoid.class);
    return bounds.values().values().stream()
        .map(BoundValue::profiles)
        .filter(profiles -> state.boundsToDo().isEmpty() && !profiles.isEmpty())
        .findAny()
        .map(
            profiles ->
                Json.compact(
                    new ShiftsView(
                        point,
                        ellipsoid.map(BoundsJson.CoveringEntry::of).orElse(null),
                        ellipsoid.map(BoundValue.Ellipsoid::rounds).orElse(0),
                        profiles,
                        ellipsoid.map(BoundValue.Ellipsoid::ellipses).orElse(List.of()))));
  }

  /** For each point, 0 stands for a pace that is not known. */
  public static String progress(Snapshot run, String directory) {
    Activity activity = run.activity();
    Forecast forecast = run.forecast();
    return Json.compact(
        new Progress(
            RunStatus.of(run, directory),
            Captions.extent(run),
            forecast.timeLeft().orElse(null),
            activity.operations().queue().describe(),
            activity.history().cost().breakdown(),
            activity.throughput(),
            floats(activity.paces().stream().mapToDouble(PointPace::trials).toArray()),
            floats(
                PointPace.secondsLeft(
                    activity.paces(), forecast.isSure() ? forecast.secondsLeft() : 0)),
            floats(PointPace.trialsPerSecond(activity.paces(), activity.trialsPerSecond()))));
  }

  private static List<Float> floats(double[] values) {
    return Arrays.stream(values).mapToObj(value -> (float) value).toList();
  }

  private static Value value(ResultRow row) {
    Accuracy accuracy = row.accuracy();
    return new Value(
        (float) row.rmse(),
        (float) (accuracy == null ? 0 : accuracy.low()),
        (float) (accuracy == null ? 0 : accuracy.high()),
        row.fewErrors(),
        row.rareErrors(),
        row.underFloor(),
        row.conditional(),
        row.source() == null ? null : row.source().name());
  }
}
