package org.changebound.report;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Json;
import org.changebound.base.Text;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.SegmentPrior;
import org.changebound.segment.Segmentation;
import org.changebound.series.CountSeries;

/** A segmentation as text or as JSON. */
public final class SegmentReport {
  private SegmentReport() {}

  private record Document(
      List<ChangeEntry> changes,
      List<RateEntry> rates,
      Map<Integer, Double> numberOfChanges,
      List<String> warnings,
      int rows,
      long missingRows,
      SegmentPrior prior) {}

  private record ChangeEntry(
      int lastRow,
      String lastLabel,
      String nextLabel,
      double probability,
      double meanRow,
      List<Integer> interval,
      List<String> intervalLabels) {}

  private record RateEntry(double mean, List<Double> interval) {}

  public static String json(SegmentAnswer answer) {
    CountSeries series = answer.series();
    Segmentation posterior = answer.posterior();
    return Json.pretty(
        new Document(
            posterior.changes().stream().map(change -> entry(series, change)).toList(),
            posterior.rates().stream()
                .map(rate -> new RateEntry(rate.mean(), List.of(rate.low(), rate.high())))
                .toList(),
            posterior.numberOfChanges(),
            answer.warnings(),
            series.data().rows(),
            missingRows(series),
            answer.prior()));
  }

  public static String text(SegmentAnswer answer) {
    CountSeries series = answer.series();
    Segmentation posterior = answer.posterior();
    long missing = missingRows(series);
    var text = new StringBuilder(headline(posterior)).append("\n");
    text.append(Text.count(series.data().rows(), "row"))
        .append(missing == 0 ? "" : " (" + missing + " missing)");
    text.append(", ")
        .append(series.source())
        .append(".\n")
        .append(prior(answer.prior()))
        .append("\n");
    if (!posterior.changes().isEmpty()) {
      text.append('\n').append(changes(series, posterior));
    }
    text.append('\n').append(rates(series, posterior));
    if (posterior.numberOfChanges().size() > 1) {
      text.append("\nNumber of changes: ");
      text.append(
          posterior.numberOfChanges().entrySet().stream()
              .filter(entry -> entry.getValue() >= 0.005 || entry.getKey() == 0)
              .map(entry -> entry.getKey() + " (" + percent(entry.getValue()) + ")")
              .collect(Collectors.joining(", ", "", "\n")));
      Segmentation.Change runnerUp = answer.runnerUp();
      if (runnerUp != null) {
        text.append(
            "If there is one change, it is likeliest between %s and %s (%s); see --changes 1.\n"
                .formatted(
                    series.label(runnerUp.lastRow()),
                    series.label(runnerUp.lastRow() + 1),
                    percent(runnerUp.probability())));
      }
    }
    answer.warnings().forEach(warning -> text.append("\nWarning: ").append(warning).append('\n'));
    return Text.printable(text.toString());
  }

  static String headline(Segmentation posterior) {
    int changes = posterior.changes().size();
    String found = changes == 0 ? "No change" : Text.count(changes, "change");
    return posterior.numberOfChanges().size() == 1
        ? found + ", as asked for"
        : found
            + ", with probability "
            + percent(requireNonNull(posterior.numberOfChanges().get(changes)));
  }

  static String prior(SegmentPrior prior) {
    return "Prior: rates Gamma(alpha = %s, beta = %s); changes %s%s."
        .formatted(
            Text.brief(prior.alpha()),
            Text.brief(prior.beta()),
            prior.tau() == null ? "placed uniformly" : "at most tau = " + prior.tau() + " apart",
            prior.dispersion() == 1 ? "" : "; dispersion " + Text.brief(prior.dispersion()));
  }

  private static TextTable changes(CountSeries series, Segmentation posterior) {
    var table =
        new TextTable(
            List.of(
                "change",
                "last before",
                "first after",
                "probability",
                "95% interval",
                "row",
                "mean row"));
    int number = 0;
    for (Segmentation.Change change : posterior.changes()) {
      table.add(
          List.of(
              Integer.toString(++number),
              series.label(change.lastRow()),
              series.label(change.lastRow() + 1),
              percent(change.probability()),
              series.label(change.low()) + " to " + series.label(change.high()),
              Integer.toString(change.lastRow()),
              String.format(Locale.ROOT, "%.1f", change.meanRow())));
    }
    return table;
  }

  private static TextTable rates(CountSeries series, Segmentation posterior) {
    var table = new TextTable(List.of("segment", "from", "to", "rate", "95% interval"));
    int start = 0;
    for (int k = 0; k < posterior.rates().size(); k++) {
      Segmentation.Rate rate = posterior.rates().get(k);
      int end =
          k < posterior.changes().size()
              ? posterior.changes().get(k).lastRow()
              : series.data().rows();
      // Enough digits to tell the interval's ends apart.
      int digits =
          (int)
              Math.max(
                  3, Math.min(10, 2.5 + FastMath.log10(rate.mean() / (rate.high() - rate.low()))));
      table.add(
          List.of(
              Integer.toString(k + 1),
              series.label(start + 1),
              series.label(end),
              Text.rounded(rate.mean(), digits),
              Text.rounded(rate.low(), digits) + " to " + Text.rounded(rate.high(), digits)));
      start = end;
    }
    return table;
  }

  private static ChangeEntry entry(CountSeries series, Segmentation.Change change) {
    return new ChangeEntry(
        change.lastRow(),
        series.label(change.lastRow()),
        series.label(change.lastRow() + 1),
        change.probability(),
        change.meanRow(),
        List.of(change.low(), change.high()),
        List.of(series.label(change.low()), series.label(change.high())));
  }

  private static long missingRows(CountSeries series) {
    return Arrays.stream(series.data().exposure()).filter(exposure -> exposure == 0).count();
  }

  private static String percent(double probability) {
    if (probability < 0.001 || probability > 0.999) {
      return probability < 0.001 ? "<0.1%" : ">99.9%";
    }
    return String.format(Locale.ROOT, "%.1f%%", 100 * probability);
  }
}
