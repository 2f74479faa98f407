package org.changebound.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Text;
import org.changebound.plot.Figure;
import org.changebound.plot.Scale;
import org.changebound.segment.SegmentAnswer;
import org.changebound.series.CountSeries;
import org.changebound.series.Observations;

/** The counts, the fitted rate with its band, and the probability of a change. */
public final class SegmentFigure {
  // Longer series are pooled into about one mark for each pixel.
  private static final int MAX_MARKS = 800;
  private static final int EVENTS_PER_MARK = 8;
  private static final int AXIS_CHARACTERS = 90;

  private final CountSeries series;
  private final Observations data;
  // Where each row ends along the axis: rows are evenly spaced, but events lie at their times.
  private final double[] ends;

  private SegmentFigure(CountSeries series) {
    this.series = series;
    data = series.data();
    ends = new double[data.rows() + 1];
    for (int row = 0; row < data.rows(); row++) {
      ends[row + 1] = ends[row] + (series.rowsAreEvents() ? data.exposure()[row] : 1);
    }
  }

  public static Figure of(String name, SegmentAnswer answer) {
    return new SegmentFigure(answer.series()).draw(name, answer);
  }

  private Figure draw(String name, SegmentAnswer answer) {
    int pooled =
        Math.max(
            (data.rows() + MAX_MARKS - 1) / MAX_MARKS,
            series.rowsAreEvents() ? Math.min(EVENTS_PER_MARK, 1 + data.rows() / 40) : 1);
    List<Figure.Sample> counts = counts(pooled);
    List<Figure.Sample> rates =
        answer.fit().segments().stream()
            .filter(segment -> !Double.isNaN(segment.rate()))
            .flatMap(
                segment ->
                    IntStream.of(segment.firstRow() - 1, segment.lastRow())
                        .mapToObj(
                            row ->
                                new Figure.Sample(
                                    ends[row],
                                    segment.rate(),
                                    segment.low(),
                                    segment.high(),
                                    false)))
            .toList();
    List<Figure.Sample> changes = changes(answer.fit().rows().changeProbability());
    Scale x = axis();
    var fit =
        List.of(
            new Figure.Series(
                pooled == 1
                    ? "Counts"
                    : "Mean of " + Text.count(pooled, series.rowsAreEvents() ? "event" : "row"),
                Figure.GREY,
                Figure.Style.DOTS,
                counts),
            new Figure.Series("Fitted rate, with 95% band", Figure.BLUE, Figure.Style.LINE, rates));
    double likeliest = changes.stream().mapToDouble(Figure.Sample::y).max().orElse(0);
    return new Figure(
        name,
        SegmentReport.headline(answer) + ". " + SegmentReport.model(answer),
        answer.warnings().isEmpty() ? "" : "See the warnings printed with the answer.",
        1,
        List.of(
            new Figure.Panel("", x, rateScale(counts, rates), 300, fit),
            new Figure.Panel(
                "",
                x,
                Scale.linear("Probability", 0, likeliest == 0 ? 1 : likeliest),
                140,
                List.of(
                    new Figure.Series(
                        "Probability of a change",
                        Figure.VERMILION,
                        Figure.Style.STEMS,
                        changes)))));
  }

  private List<Figure.Sample> counts(int pooled) {
    List<Figure.Sample> counts = new ArrayList<>();
    for (int from = 0; from < data.rows(); from += pooled) {
      int to = Math.min(from + pooled, data.rows());
      double exposure = Arrays.stream(data.exposure(), from, to).sum();
      if (exposure > 0) {
        counts.add(
            Figure.Sample.at(
                (ends[from] + ends[to]) / 2,
                (double) Arrays.stream(data.counts(), from, to).sum() / exposure));
      }
    }
    return counts;
  }

  /** Rows that share a mark add their probabilities, up to 1. */
  private List<Figure.Sample> changes(double[] probability) {
    List<Figure.Sample> marks = new ArrayList<>();
    double sum = 0;
    for (int row = 1, from = 0; row <= data.rows(); row++) {
      sum += probability[row - 1];
      if (row == data.rows() || ends[row + 1] - ends[from + 1] > ends[data.rows()] / MAX_MARKS) {
        marks.add(Figure.Sample.at((ends[from + 1] + ends[row]) / 2, Math.min(1, sum)));
        from = row;
        sum = 0;
      }
    }
    return marks;
  }

  /** Logarithmic if a burst would flatten all else. */
  private Scale rateScale(List<Figure.Sample> counts, List<Figure.Sample> rates) {
    String title = (series.rowsAreEvents() ? "Events" : "Counts") + " per " + series.rateUnit();
    var range =
        Stream.concat(counts.stream(), rates.stream())
            .flatMapToDouble(at -> DoubleStream.of(at.low(), at.high()))
            .summaryStatistics();
    var fitted = rates.stream().mapToDouble(Figure.Sample::y).summaryStatistics();
    if (fitted.getMin() > 0 && fitted.getMax() > 50 * fitted.getMin()) {
      return Scale.logarithmic(
          title,
          Math.min(
              fitted.getMin(),
              counts.stream().mapToDouble(Figure.Sample::y).filter(y -> y > 0).min().orElseThrow()),
          range.getMax());
    }
    return Scale.linear(
        title, range.getMin() < range.getMax() / 3 ? 0 : range.getMin(), range.getMax());
  }

  /** Ticks carry the file's own labels, at round ones where the labels are whole numbers. */
  private Scale axis() {
    int rows = data.rows();
    int most = Math.max(2, Math.min(9, AXIS_CHARACTERS / (series.label(rows).length() + 3)));
    IntStream ticked;
    if (series.rowsAreEvents()) {
      ticked =
          IntStream.range(0, most)
              .map(i -> Math.abs(Arrays.binarySearch(ends, ends[rows] * (i + 0.5) / most) + 1))
              .map(row -> Math.max(1, Math.min(rows, row)))
              .distinct();
    } else {
      int step =
          IntStream.iterate(1, unit -> unit * 10)
              .flatMap(unit -> IntStream.of(unit, 2 * unit, 5 * unit))
              .filter(each -> rows / each < most)
              .findFirst()
              .orElseThrow();
      int first =
          IntStream.rangeClosed(1, Math.min(step, rows))
              .filter(
                  row ->
                      series.label(row).matches("\\d{1,9}")
                          && Integer.parseInt(series.label(row)) % step == 0)
              .findFirst()
              .orElse(1);
      ticked = IntStream.iterate(first, row -> row <= rows, row -> row + step);
    }
    return new Scale(
        series.labelTitle(),
        0,
        ends[rows],
        false,
        ticked
            .mapToObj(row -> new Scale.Tick((ends[row - 1] + ends[row]) / 2, series.label(row)))
            .toList());
  }
}
