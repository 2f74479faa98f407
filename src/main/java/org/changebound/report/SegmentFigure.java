package org.changebound.report;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.AtomicFile;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.changebound.plot.Figure;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;
import org.changebound.plot.PngCanvas;
import org.changebound.plot.Scale;
import org.changebound.plot.SvgCanvas;
import org.changebound.segment.RateBand;
import org.changebound.segment.SegmentAnswer;
import org.changebound.series.CountSeries;
import org.changebound.series.Observations;

/** The counts, the fitted rate with its band, and the probability of a change. */
public final class SegmentFigure {
  // Longer series are pooled into about one mark for each pixel.
  private static final int MAX_MARKS = 800;
  private static final int AXIS_CHARACTERS = 90;

  private SegmentFigure() {}

  /** Refuses, before any work, a file that the figure could not be written to. */
  public static void checkTarget(Path file) {
    if (!file.toString().matches("(?is).*\\.(png|svg)") || Files.isDirectory(file)) {
      throw new InputException(
          "--plot must name a file that ends in .png or .svg, but is " + file + ".");
    }
    if (!Files.isDirectory(requireNonNull(file.toAbsolutePath().getParent()))) {
      throw new InputException(
          "--plot: the directory of " + file + " does not exist. Create it first.");
    }
  }

  public static void write(Path file, String name, SegmentAnswer answer) {
    Figure figure = of(name, answer);
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".svg")) {
      AtomicFile.write(file, SvgCanvas.render(figure));
    } else {
      AtomicFile.write(
          file, PngCanvas.render(figure).orElseThrow(() -> new RunException(PngCanvas.NO_FONTS)));
    }
  }

  private static Figure of(String name, SegmentAnswer answer) {
    Observations data = answer.series().data();
    int pooled = (data.rows() + MAX_MARKS - 1) / MAX_MARKS;
    var band = new RateBand(answer.posterior());
    List<Sample> counts = new ArrayList<>();
    List<Sample> rates = new ArrayList<>();
    List<Sample> changes = new ArrayList<>();
    for (int from = 0; from < data.rows(); from += pooled) {
      int to = Math.min(from + pooled, data.rows());
      double exposure = Arrays.stream(data.exposure(), from, to).sum();
      if (exposure > 0) {
        counts.add(
            Sample.at(
                (from + 1 + to) / 2.0,
                (double) Arrays.stream(data.counts(), from, to).sum() / exposure));
      }
      RateBand.Level level = band.at((from + 1 + to) / 2);
      for (double edge : new double[] {from + 0.5, to + 0.5}) {
        rates.add(new Sample(edge, level.mean(), level.low(), level.high(), false));
      }
      changes.add(
          Sample.at(
              (from + to) / 2.0 + 1,
              Arrays.stream(answer.posterior().changeProbability(), from, to).sum()));
    }

    var range =
        Stream.concat(counts.stream(), rates.stream())
            .flatMapToDouble(at -> DoubleStream.of(at.low(), at.high()))
            .summaryStatistics();
    boolean plainRows =
        Arrays.stream(data.exposure()).allMatch(exposure -> exposure == 0 || exposure == 1);
    double least = range.getMin() < range.getMax() / 3 ? 0 : range.getMin();
    Scale rateScale =
        Scale.linear(
            plainRows ? "Counts a row" : "Counts a unit of exposure", least, range.getMax());
    double likeliest = changes.stream().mapToDouble(Sample::y).max().orElseThrow();
    Scale x = rowScale(answer.series());
    List<Series> fit =
        List.of(
            new Series(
                pooled == 1 ? "Counts" : "Counts, mean of " + pooled + " rows",
                Figure.GREY,
                Style.DOTS,
                counts),
            new Series("Fitted rate, with 95% band", Figure.BLUE, Style.LINE, rates));
    var probability = new Series("Probability of a change", Figure.VERMILION, Style.STEMS, changes);
    return new Figure(
        name,
        SegmentReport.headline(answer.posterior()) + ". " + SegmentReport.prior(answer.prior()),
        "Given that number of changes. "
            + (answer.warnings().isEmpty() ? "" : "See the warnings printed with the answer."),
        1,
        List.of(
            new Panel("", x, rateScale, 300, fit),
            new Panel(
                "",
                x,
                Scale.linear("Probability", 0, likeliest == 0 ? 1 : likeliest),
                140,
                List.of(probability))));
  }

  /** Ticks carry the file's own labels, at round ones where the labels are whole numbers. */
  private static Scale rowScale(CountSeries series) {
    int rows = series.data().rows();
    int most = Math.max(2, Math.min(9, AXIS_CHARACTERS / (series.label(rows).length() + 3)));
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
    List<Scale.Tick> ticks =
        IntStream.iterate(first, row -> row <= rows, row -> row + step)
            .mapToObj(row -> new Scale.Tick(row, series.label(row)))
            .toList();
    return new Scale(series.labelTitle(), 0.5, rows + 0.5, false, ticks);
  }
}
