package org.changebound.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.model.Noise;
import org.changebound.segment.summary.Fit;
import org.changebound.segment.summary.Segmentation;
import org.changebound.series.CountSeries;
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
      String method) {}

  private record ChangeEntry(
      int lastRow,
      String lastLabel,
      String nextLabel,
      double probabilityReal,
      double probability,
      double meanRow,
      List<Integer> interval,
      List<String> intervalLabels) {}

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

  /** The answer, for {@link Json} to print. */
  public static Object of(String file, @Nullable String group, SegmentAnswer answer) {
    CountSeries series = answer.series();
    Fit fit = answer.fit();
    List<SegmentEntry> segments = fit.segments().stream().map(SegmentJson::entry).toList();
    Segmentation ordered = answer.ordered();
    List<RateEntry> rates =
        ordered == null
            ? segments.stream().map(each -> new RateEntry(each.rate, each.interval)).toList()
            : ordered.rates().stream()
                .map(each -> new RateEntry(each.mean(), List.of(each.low(), each.high())))
                .toList();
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
        answer.method());
  }

  /** What stands in for the answer of a series that could not be segmented. */
  public static Object error(String file, @Nullable String group, String message) {
    return new ErrorEntry(file, group, message);
  }

  private static ChangeEntry entry(CountSeries series, Fit.Change change) {
    return new ChangeEntry(
        change.lastRow(),
        series.label(change.lastRow()),
        series.label(change.lastRow() + 1),
        change.real(),
        change.probability(),
        change.meanRow(),
        List.of(change.low(), change.high()),
        List.of(series.label(change.low()), series.label(change.high())));
  }

  private static SegmentEntry entry(Fit.Segment segment) {
    boolean missing = Double.isNaN(segment.rate());
    return new SegmentEntry(
        segment.firstRow(),
        segment.lastRow(),
        missing ? null : segment.rate(),
        missing ? null : List.of(segment.low(), segment.high()));
  }

  private static PriorEntry prior(SegmentAnswer answer) {
    List<ComponentEntry> mixture =
        answer.prior().components().stream()
            .map(
                part ->
                    new ComponentEntry(part.weight(), part.gamma().alpha(), part.gamma().beta()))
            .toList();
    Noise noise = answer.noise();
    return new PriorEntry(
        mixture.get(0).alpha,
        mixture.get(0).beta,
        answer.tau(),
        noise.excessAt(answer.series().data().meanRate()),
        noise.isNegativeBinomial() ? noise.size() : null,
        mixture);
  }
}
