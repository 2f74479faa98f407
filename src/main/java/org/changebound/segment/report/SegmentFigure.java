package org.changebound.segment.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.plot.Figure;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;
import org.changebound.plot.Scale;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Observations;
import org.changebound.segment.series.Timeline;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.FittedRate;
import org.changebound.text.Text;

/**
 * The counts, the fitted rate with its band and its background, and the probability of a change.
 */
public final class SegmentFigure {
  // Longer series are pooled into about one mark for each pixel.
  private static final int MAX_MARKS = 800;
  private static final int CURVE_POINTS = 200;
  private static final int EVENTS_PER_MARK = 8;
  // A fitted rate with a wider range than this gets a log axis, or a burst would flatten all else.
  private static final double LINEAR_RANGE = 50;
  private static final int SUBTITLE_CHARACTERS = 140;

  private final SegmentAnswer answer;
  private final CountSeries series;
  private final Timeline timeline;
  private final FittedRate course;
  private final int rows;
  private final int pooled;

  private SegmentFigure(SegmentAnswer answer) {
    this.answer = answer;
    series = answer.series();
    timeline = series.timeline();
    course = answer.fit().course();
    rows = timeline.rows();
    int least =
        Math.max(
            (rows + MAX_MARKS - 1) / MAX_MARKS,
            series.rowsAreEvents() ? Math.min(EVENTS_PER_MARK, 1 + rows / 40) : 1);
    // A plotted point that spans most of a cycle is widened to whole cycles, to avoid aliasing.
    int period =
        answer.model().cycles().stream()
            .filter(cycle -> least > 1 && cycle.rows() < 4.0 * least)
            .mapToInt(cycle -> (int) Math.round(cycle.rows()))
            .max()
            .orElse(1);
    pooled = (least + period - 1) / period * period;
  }

  public static Figure of(String name, SegmentAnswer answer) {
    return new SegmentFigure(answer).draw(name);
  }

  private Figure draw(String name) {
    Observations kept = series.data().without(answer.model().outliers());
    List<Sample> counts = means(kept, row -> (double) kept.counts()[row]);
    IntToDoubleFunction seen =
        row -> (double) series.data().counts()[row] / series.data().exposure()[row];
    List<Sample> outliers =
        answer.model().outliers().stream()
            .limit(MAX_MARKS)
            .mapToObj(row -> Sample.at(timeline.moment(row), seen.applyAsDouble(row)))
            .toList();
    List<Sample> rates = ratesWithoutCycles();
    Scale y = rateScale(Stream.concat(counts.stream(), outliers.stream()).toList(), rates);
    boolean cycles = !answer.model().cycles().isEmpty();
    List<Sample> withCycles =
        cycles ? means(kept, row -> course.at(row).rate() * kept.exposure()[row]) : List.of();
    String noun = series.rowsAreEvents() ? "event" : "row";
    String dots = pooled == 1 ? "Counts" : "Mean of " + Text.count(pooled, noun);
    List<Sample> zeros = y.logarithmic() ? atFoot(counts, y) : List.of();
    List<Sample> lone = new ArrayList<>(outliers);
    lone.addAll(y.logarithmic() ? atFoot(outliers, y) : List.of());
    String fitted = (cycles ? "Fit without cycles" : "Fitted rate") + ", with 95% band";
    List<Series> drawn =
        Stream.of(
                new Series("Fit with cycles", Figure.SKY, Style.THIN, withCycles),
                new Series(dots, Figure.GREY, Style.DOTS, counts),
                new Series("0, at the axis's foot", Figure.INK, Style.DOTS, zeros),
                new Series("Outliers", Figure.PURPLE, Style.DOTS, lone),
                new Series("Background, without steps", Figure.ORANGE, Style.DASHED, background()),
                new Series(fitted, Figure.BLUE, Style.LINE, rates))
            .filter(each -> !each.samples().isEmpty())
            .toList();
    List<Sample> changes = changes(answer.fit().rows().changeProbability());
    double likeliest = changes.stream().mapToDouble(Sample::y).max().orElse(0);
    Scale x = SeriesAxis.of(series);
    String subtitle =
        SegmentReport.headline(answer) + ", on " + answer.backgroundDescription() + ".";
    // The noise of a series without changes is not blown up to look like one.
    double top = answer.fit().changes().isEmpty() ? Math.max(0.2, likeliest) : likeliest;
    var stems = new Series("Probability of a change", Figure.VERMILION, Style.STEMS, changes);
    var below = new Panel("", x, Scale.linear("Probability", 0, top), 140, List.of(stems));
    String brief =
        subtitle.length() > SUBTITLE_CHARACTERS
            ? subtitle.replaceAll(" \\([^)]*\\)| of changing shape", "")
            : subtitle;
    String warned = answer.warnings().isEmpty() ? "" : " See the warnings printed with the answer.";
    List<Panel> panels = List.of(new Panel("", x, y, 300, drawn), below);
    return new Figure(name, brief, SegmentReport.model(answer) + warned, 1, panels);
  }

  /** For each plotted point, the sum of some amount over its rows, divided by their exposure. */
  private List<Sample> means(Observations data, IntToDoubleFunction amount) {
    List<Sample> means = new ArrayList<>();
    for (int from = 0; from < rows; from += pooled) {
      int to = Math.min(from + pooled, rows);
      double exposure = Arrays.stream(data.exposure(), from, to).sum();
      if (exposure > 0) {
        double sum =
            IntStream.range(from, to)
                .filter(row -> data.exposure()[row] > 0)
                .mapToDouble(amount)
                .sum();
        means.add(Sample.at((timeline.edge(from) + timeline.edge(to)) / 2, sum / exposure));
      }
    }
    return means;
  }

  /** Each segment from its first edge to its last, so that a step is upright. */
  private List<Sample> ratesWithoutCycles() {
    List<Sample> rates = new ArrayList<>();
    for (FittedChanges.Segment segment : answer.fit().segments()) {
      List<Sample> inner = withoutCycles(segment);
      if (!inner.isEmpty()) {
        rates.add(movedTo(timeline.edge(segment.firstRow() - 1), inner.get(0)));
        rates.addAll(inner);
        rates.add(movedTo(timeline.edge(segment.lastRow()), inner.get(inner.size() - 1)));
      }
    }
    return rates;
  }

  /** In means over some rows each, so that a rate that wanders does not hide its steps. */
  private List<Sample> withoutCycles(FittedChanges.Segment segment) {
    int stride = (rows + CURVE_POINTS - 1) / CURVE_POINTS;
    List<Sample> means = new ArrayList<>();
    for (int from = segment.firstRow() - 1; from < segment.lastRow(); from += stride) {
      int to = Math.min(from + stride, segment.lastRow());
      double[] sums = new double[3];
      for (int row = from; row < to; row++) {
        FittedRate.Point at = course.at(row);
        double share = 1 / at.cycle() / (to - from);
        sums[0] += share * at.rate();
        sums[1] += share * at.low();
        sums[2] += share * at.high();
      }
      means.add(
          new Sample(
              (timeline.edge(from) + timeline.edge(to)) / 2, sums[0], sums[1], sums[2], false));
    }
    means.removeIf(sample -> Double.isNaN(sample.y()));
    return means;
  }

  private static Sample movedTo(double x, Sample sample) {
    return new Sample(x, sample.y(), sample.low(), sample.high(), false);
  }

  /**
   * The course that the rate would have kept: across the episodes, and without the lasting steps.
   */
  private List<Sample> background() {
    FittedChanges fit = answer.fit();
    List<Sample> background = new ArrayList<>();
    double stepped = 1;
    for (int k = 0; k < fit.segments().size() && hasBackground() && !fit.changes().isEmpty(); k++) {
      FittedChanges.Segment segment = fit.segments().get(k);
      stepped *=
          k > 0 && fit.changes().get(k - 1).lasting()
              ? level(segment.firstRow() - 1) / level(segment.firstRow() - 2)
              : 1;
      if (fit.episodes().stream()
          .noneMatch(
              episode ->
                  episode.firstRow() <= segment.firstRow()
                      && segment.lastRow() <= episode.lastRow())) {
        for (Sample sample : withoutCycles(segment)) {
          background.add(Sample.at(sample.x(), sample.y() / stepped));
        }
      }
    }
    background.removeIf(sample -> !Double.isFinite(sample.y()));
    return background;
  }

  /** What only the steps move. A change's own factor also allows for fits that are not drawn. */
  private double level(int row) {
    FittedRate.Point at = course.at(row);
    return at.rate() / at.background() / at.cycle();
  }

  private boolean hasBackground() {
    return !answer.model().background().equals(Backgrounds.FLAT) || series.measured() != null;
  }

  private static List<Sample> atFoot(List<Sample> samples, Scale y) {
    return samples.stream()
        .filter(sample -> sample.y() == 0)
        .map(zero -> new Sample(zero.x(), y.least(), y.least(), y.least(), true))
        .toList();
  }

  /** Rows that share a mark add their probabilities, up to 1. */
  private List<Sample> changes(double[] probability) {
    List<Sample> marks = new ArrayList<>();
    double sum = 0;
    for (int row = 1, from = 0; row <= rows; row++) {
      sum += probability[row - 1];
      if (row == rows
          || timeline.edge(row + 1) - timeline.edge(from + 1) > timeline.span() / MAX_MARKS) {
        marks.add(Sample.at((timeline.edge(from + 1) + timeline.edge(row)) / 2, Math.min(1, sum)));
        from = row;
        sum = 0;
      }
    }
    return marks;
  }

  private Scale rateScale(List<Sample> counts, List<Sample> rates) {
    String title = (series.rowsAreEvents() ? "Events" : "Counts") + " per " + series.rateUnit();
    var range =
        Stream.concat(counts.stream(), rates.stream())
            .flatMapToDouble(at -> DoubleStream.of(at.low(), at.high()))
            .summaryStatistics();
    var fitted = rates.stream().mapToDouble(Sample::y).summaryStatistics();
    double leastCount =
        counts.stream()
            .mapToDouble(Sample::y)
            .filter(y -> y > 0)
            .reduce(Double.POSITIVE_INFINITY, Math::min);
    // A smooth fit through a run of zeros falls without end, and is not followed down.
    double least = Math.min(Math.max(fitted.getMin(), leastCount / 100), leastCount);
    if (fitted.getMin() > 0
        && Math.max(fitted.getMax(), series.rowsAreEvents() ? range.getMax() : 0)
            > LINEAR_RANGE * Math.max(fitted.getMin(), least)) {
      boolean zeros = counts.stream().anyMatch(count -> count.y() == 0);
      return Scale.logarithmic(
          title, zeros ? Math.min(least, leastCount / 2) : least, range.getMax());
    }
    return Scale.linear(
        title, range.getMin() < range.getMax() / 3 ? 0 : range.getMin(), range.getMax());
  }
}
