package org.changebound.segment.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.changebound.input.table.LineAccount;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.check.AlternativeModel;
import org.changebound.segment.model.Noise;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.ChangeLocation;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.RateRange;
import org.changebound.segment.summary.Segmentation;
import org.jspecify.annotations.Nullable;

/** The published shape of a segmentation. */
public final class SegmentJson {
  private SegmentJson() {}

  private record Document(
      String file,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String group,
      String reading,
      List<ChangeEntry> changes,
      List<SegmentEntry> segments,
      List<RateEntry> rates,
      String rateUnit,
      Map<Integer, Double> numberOfChanges,
      List<String> warnings,
      int rows,
      long missingRows,
      PriorEntry prior,
      boolean exact,
      String method,
      BackgroundEntry background,
      List<CycleEntry> cycles,
      List<EpisodeEntry> episodes,
      List<OutlierEntry> outliers,
      @Nullable PlaceEntry likeliestChange,
      @Nullable LinesEntry lines) {}

  private record LinesEntry(
      String unit, int total, int data, int headings, List<LeftOutEntry> leftOut) {}

  private record LeftOutEntry(String reason, int lines, int first) {}

  private record ChangeEntry(
      int lastRow,
      String lastLabel,
      String nextLabel,
      double probabilityReal,
      double probability,
      double meanRow,
      List<Integer> interval,
      List<String> intervalLabels,
      @Nullable Double factor,
      List<@Nullable Double> factorInterval,
      boolean lasting,
      double probabilityMoved) {}

  private record PlaceEntry(int lastRow, String lastLabel, String nextLabel, double probability) {}

  private record BackgroundEntry(
      String kind,
      String description,
      @Nullable RivalEntry rival,
      @Nullable ExtremeEntry lowest,
      @Nullable ExtremeEntry highest) {}

  private record ExtremeEntry(int row, String label, double rate, List<Double> interval) {}

  private record RivalEntry(String kind, String description, double probability) {}

  private record CycleEntry(String name, @Nullable Double period, List<@Nullable Double> factors) {}

  private record EpisodeEntry(
      int firstRow,
      int lastRow,
      String firstLabel,
      String lastLabel,
      double probabilityReal,
      @Nullable Double factor,
      List<@Nullable Double> factorInterval) {}

  private record OutlierEntry(int row, String label, long count) {}

  private record SegmentEntry(
      int firstRow, int lastRow, @Nullable Double rate, @Nullable List<Double> interval) {}

  private record RateEntry(@Nullable Double mean, @Nullable List<Double> interval) {}

  private record PriorEntry(
      double alpha,
      double beta,
      @Nullable Integer tau,
      double dispersion,
      @Nullable Double negativeBinomialSize,
      List<ComponentEntry> mixture) {}

  private record ComponentEntry(double weight, double alpha, double beta) {}

  private record ErrorEntry(
      String file,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String group,
      String error) {}

  /** The answer, to be printed as JSON. */
  public static Object of(String file, @Nullable String group, SegmentAnswer answer) {
    CountSeries series = answer.series();
    FittedChanges fit = answer.fit();
    List<SegmentEntry> segments = fit.segments().stream().map(SegmentJson::entry).toList();
    Segmentation ordered = answer.ordered();
    List<RateEntry> rates =
        ordered == null
            ? segments.stream().map(each -> new RateEntry(each.rate, each.interval)).toList()
            : ordered.rates().stream()
                .map(each -> new RateEntry(each.mean(), List.of(each.low(), each.high())))
                .toList();
    AlternativeModel rival = answer.rival();
    ChangeLocation runnerUp = fit.runnerUp();
    RateRange range = fit.range();
    return new Document(
        file,
        group,
        series.reading(),
        fit.changes().stream().map(change -> entry(series, change)).toList(),
        segments,
        rates,
        series.rateUnit(),
        fit.rows().numberOfChanges(),
        answer.warnings(),
        series.data().rows(),
        series.data().missingRows(),
        prior(answer),
        fit.rows().exact(),
        answer.method(),
        new BackgroundEntry(
            answer.model().background().name(),
            answer.backgroundDescription(),
            rival == null
                ? null
                : new RivalEntry(rival.kind(), rival.description(), rival.probability()),
            range == null ? null : entry(series, range.lowest()),
            range == null ? null : entry(series, range.highest())),
        answer.model().cycles().stream()
            .map(
                cycle ->
                    new CycleEntry(cycle.name(), finite(cycle.rows()), finiteEach(cycle.factors())))
            .toList(),
        fit.episodes().stream().map(episode -> entry(series, episode)).toList(),
        answer.model().outliers().stream()
            .mapToObj(
                row ->
                    new OutlierEntry(row + 1, series.label(row + 1), series.data().counts()[row]))
            .toList(),
        runnerUp == null
            ? null
            : new PlaceEntry(
                runnerUp.lastRow(),
                series.label(runnerUp.lastRow()),
                series.label(runnerUp.lastRow() + 1),
                runnerUp.probability()),
        series.account() == null ? null : entry(series.account()));
  }

  private static LinesEntry entry(LineAccount account) {
    return new LinesEntry(
        account.noun(),
        account.total(),
        account.data(),
        account.headings(),
        account.leftOut().stream()
            .map(
                each ->
                    new LeftOutEntry(
                        each.reason().name().toLowerCase(Locale.ROOT), each.lines(), each.first()))
            .toList());
  }

  /** What stands in for the answer of a series that could not be segmented. */
  public static Object error(String file, @Nullable String group, String message) {
    return new ErrorEntry(file, group, message);
  }

  private static ChangeEntry entry(CountSeries series, FittedChanges.Change change) {
    ChangeLocation place = change.place();
    return new ChangeEntry(
        place.lastRow(),
        series.label(place.lastRow()),
        series.label(place.lastRow() + 1),
        change.real(),
        place.probability(),
        place.meanRow(),
        List.of(place.low(), place.high()),
        List.of(series.label(place.low()), series.label(place.high())),
        finite(change.factor().value()),
        finiteEach(change.factor().low(), change.factor().high()),
        change.lasting(),
        change.moved());
  }

  private static EpisodeEntry entry(CountSeries series, FittedChanges.Episode episode) {
    return new EpisodeEntry(
        episode.firstRow(),
        episode.lastRow(),
        series.label(episode.firstRow()),
        series.label(episode.lastRow()),
        episode.real(),
        finite(episode.factor().value()),
        finiteEach(episode.factor().low(), episode.factor().high()));
  }

  private static ExtremeEntry entry(CountSeries series, RateRange.Extreme at) {
    return new ExtremeEntry(
        at.row(), series.label(at.row()), at.rate(), List.of(at.low(), at.high()));
  }

  private static SegmentEntry entry(FittedChanges.Segment segment) {
    boolean missing = Double.isNaN(segment.rate());
    return new SegmentEntry(
        segment.firstRow(),
        segment.lastRow(),
        missing ? null : segment.rate(),
        missing ? null : List.of(segment.low(), segment.high()));
  }

  /** JSON has no infinity, and no NaN. */
  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static List<@Nullable Double> finiteEach(double... values) {
    List<@Nullable Double> list = new ArrayList<>();
    Arrays.stream(values).forEach(value -> list.add(finite(value)));
    return list;
  }

  private static PriorEntry prior(SegmentAnswer answer) {
    List<ComponentEntry> mixture =
        answer.model().prior().components().stream()
            .map(
                part ->
                    new ComponentEntry(part.weight(), part.gamma().alpha(), part.gamma().beta()))
            .toList();
    Noise noise = answer.model().noise();
    return new PriorEntry(
        mixture.get(0).alpha,
        mixture.get(0).beta,
        answer.model().tau(),
        noise.excessAt(answer.series().data().meanRate()),
        noise instanceof Noise.NegativeBinomial ? noise.size() : null,
        mixture);
  }
}
