package org.changebound.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.plot.Figure;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;
import org.changebound.plot.Scale;

/** The least RMSE against the size of the step from the first rate. */
public final class PlanFigure {
  private static final int POINTS = 17;

  private PlanFigure() {}

  public static Figure of(PlanResult answer) {
    PlannedMeasurement measurement = answer.measurement();
    double before = measurement.before();
    double own = Math.abs(measurement.after() - before);
    PrecisionTarget target = answer.target();
    double needed = target == null || target.rateUp() == null ? 0 : target.rateUp() - before;
    // About the step that first stands out from the noise of the whole window.
    double noticed = 3 * Math.sqrt(before / measurement.duration()) + 2 / measurement.duration();
    double least = Math.min(noticed / 3, own == 0 ? noticed : own / 2);
    double most = Math.max(10 * noticed, 3 * Math.max(own, needed));
    double[] steps =
        IntStream.range(0, POINTS)
            .mapToDouble(i -> least * FastMath.pow(most / least, i / (POINTS - 1.0)))
            .toArray();
    double[] falls =
        DoubleStream.concat(
                Arrays.stream(steps).filter(step -> step < before),
                DoubleStream.of(before).filter(step -> step > least && step < most))
            .toArray();
    List<Series> series =
        new ArrayList<>(
            List.of(
                new Series("Step up", Figure.BLUE, Style.LINE, curve(answer, steps, 1)),
                new Series("Step down", Figure.VERMILION, Style.LINE, curve(answer, falls, -1))));
    if (own > 0) {
      series.add(
          new Series(
              "Your step",
              Figure.INK,
              Style.MARKS,
              List.of(Sample.at(own, answer.anywhereRmse()))));
    }
    Double within = measurement.within();
    if (within != null) {
      series.add(level("Wanted", Figure.GREEN, within, least, most));
    }
    if (measurement.bin() != null) {
      series.add(
          level("Rounding to a bin's edge", Figure.GREY, answer.roundingRmse(), least, most));
    }
    series.removeIf(each -> each.samples().isEmpty());
    DoubleSummaryStatistics range =
        series.stream()
            .flatMap(each -> each.samples().stream())
            .mapToDouble(Sample::y)
            .summaryStatistics();
    Scale rmse = Scale.logarithmic("Least RMSE", range.getMin(), range.getMax());
    Scale step = Scale.logarithmic("Size of the step in the rate", least, most);
    String note = "No method does better, even if it is told both rates.";
    List<Panel> panels = List.of(new Panel("", step, rmse, 380, series));
    return new Figure(
        "How well a step can be timed", PlanReport.heading(measurement), note, 1, panels);
  }

  private static List<Sample> curve(PlanResult answer, double[] steps, int side) {
    return Arrays.stream(steps)
        .parallel()
        .mapToObj(
            step ->
                Sample.at(
                    step, answer.anywhereRmseFor(answer.measurement().before() + side * step)))
        .filter(sample -> sample.y() > 0)
        .toList();
  }

  private static Series level(String label, int colour, double rmse, double from, double to) {
    return new Series(
        label, colour, Style.DASHED, List.of(Sample.at(from, rmse), Sample.at(to, rmse)));
  }
}
