package org.changebound;

import java.util.List;
import java.util.stream.IntStream;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.RateRatio;

/** Gives a segmentation the shape that Java callers are promised. */
final class Segmentations {
  private Segmentations() {}

  static Changebound.Segmentation of(SegmentAnswer answer) {
    CountSeries series = answer.series();
    FittedChanges fit = answer.fit();
    return new Changebound.Segmentation(
        series.reading() + series.leftOut().map(sentence -> " " + sentence).orElse(""),
        fit.changes().stream().map(change -> change(series, change)).toList(),
        fit.segments().stream()
            .map(
                each ->
                    new Changebound.Segment(
                        each.firstRow(), each.lastRow(), each.rate(), each.low(), each.high()))
            .toList(),
        series.rateUnit(),
        fit.rows().numberOfChanges(),
        fit.rows().changeProbability(),
        List.copyOf(answer.warnings()),
        background(answer),
        fit.episodes().stream()
            .map(
                each ->
                    new Changebound.Episode(
                        each.firstRow(), each.lastRow(), each.real(), interval(each.factor())))
            .toList(),
        answer.model().outliers().stream().mapToObj(row -> row + 1).toList());
  }

  private static Changebound.Change change(CountSeries series, FittedChanges.Change change) {
    return new Changebound.Change(
        change.lastRow(),
        series.label(change.lastRow()),
        change.real(),
        change.place().low(),
        change.place().high(),
        interval(change.factor()),
        change.lasting());
  }

  private static Changebound.Background background(SegmentAnswer answer) {
    return new Changebound.Background(
        answer.model().background().name(),
        answer.backgroundDescription(),
        answer.model().cycles().stream()
            .map(cycle -> new Changebound.Cycle(cycle.name(), cycle.rows(), cycle.factors()))
            .toList(),
        IntStream.range(0, answer.series().data().rows())
            .mapToDouble(row -> answer.fit().course().rate(row))
            .toArray());
  }

  private static Changebound.Interval interval(RateRatio factor) {
    return new Changebound.Interval(factor.value(), factor.low(), factor.high());
  }
}
