package org.changebound.segment.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.model.GammaPrior;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.check.AlternativeModel;
import org.changebound.segment.model.Noise;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.ChangeLocation;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.RateRange;
import org.changebound.segment.summary.RateRatio;
import org.changebound.segment.summary.Segmentation;
import org.changebound.text.Report;
import org.changebound.text.Text;
import org.changebound.text.TextTable;

/** A segmentation for people: how the file was read, the warnings, and then the answer. */
public final class SegmentReport {
  private static final int MOST_NUMBERS_SHOWN = 8;
  private static final double WORTH_TELLING_APART = 0.05;

  private SegmentReport() {}

  public static Report of(String name, SegmentAnswer answer, Caller caller) {
    CountSeries series = answer.series();
    FittedChanges fit = answer.fit();
    var text = Report.of("Read " + name + " as " + series.reading() + "\n");
    series.leftOut().ifPresent(sentence -> text.append(sentence).append("\n"));
    answer.warnings().forEach(warning -> text.append("\nWarning: ").append(warning).append("\n"));
    text.append("\nBackground: ").append(answer.backgroundDescription()).append(".\n");
    RateRange range = fit.range();
    if (range != null) {
      text.append(range(answer, range));
    }
    text.append(headline(answer)).append(".\n");
    if (!fit.lastingChanges().isEmpty()) {
      text.append("\n").append(changes(series, fit)).append(perhapsGradual(fit));
    }
    if (!fit.episodes().isEmpty()) {
      text.append("\n").append(episodes(series, fit));
    }
    // One mean with a narrow interval would pass for the rate of a series that moves.
    TextTable rates =
        range != null && fit.segments().size() == 1 ? extremes(series, range) : segments(answer);
    text.append("\n").append(rates).append("\n");
    if (!answer.isNumberGiven()) {
      text.append(numbers(fit.rows().numberOfChanges()));
    }
    AlternativeModel rival = answer.rival();
    if (rival != null) {
      text.append(
          caller.say(
              "Readings with another background have %s, which 'real' allows for. The best is %s; see %s.\n",
              percent(rival.probability()),
              rival.description(),
              Setting.BACKGROUND.of(rival.kind())));
    }
    ChangeLocation runnerUp = fit.runnerUp();
    if (runnerUp != null) {
      text.append(
          caller.say(
              "If there is one change, it is likeliest between %s and %s (%s); see %s.\n",
              series.label(runnerUp.lastRow()),
              series.label(runnerUp.lastRow() + 1),
              percent(runnerUp.probability()),
              Setting.CHANGES.of(1)));
    }
    return text.append(model(answer) + "\n" + answer.method() + "\n");
  }

  private static String range(SegmentAnswer answer, RateRange range) {
    CountSeries series = answer.series();
    List<String> apart = new ArrayList<>();
    if (!answer.model().cycles().isEmpty()) {
      apart.add("cycles");
    }
    if (series.measured() != null) {
      apart.add("the measured background");
    }
    if (!answer.fit().episodes().isEmpty()) {
      apart.add("episodes");
    }
    String low = "a low of " + extreme(series, range.lowest());
    String high = "a high of " + extreme(series, range.highest());
    boolean rises = range.lowest().row() < range.highest().row();
    return "%s rate per %s goes from %s to %s.\n"
        .formatted(
            apart.isEmpty() ? "The" : "Apart from " + String.join(" and ", apart) + ", the",
            series.rateUnit(),
            rises ? low : high,
            rises ? high : low);
  }

  private static TextTable extremes(CountSeries series, RateRange range) {
    var table =
        new TextTable(List.of("extreme", "at", "rate per " + series.rateUnit(), "95% interval"));
    BiConsumer<String, RateRange.Extreme> add =
        (name, at) ->
            table.add(
                joined(
                    List.of(name, series.label(at.row())), rate(at.rate(), at.low(), at.high())));
    add.accept("lowest", range.lowest());
    add.accept("highest", range.highest());
    return table;
  }

  private static String extreme(CountSeries series, RateRange.Extreme at) {
    return rate(at.rate(), at.low(), at.high()).get(0) + " (" + series.label(at.row()) + ")";
  }

  static String headline(SegmentAnswer answer) {
    int changes = answer.fit().lastingChanges().size();
    int episodes = answer.fit().episodes().size();
    String noun = episodes == 0 ? "change" : "lasting change";
    boolean moves = answer.fit().range() != null;
    String found =
        (changes == 0 ? "No " + noun + (moves ? " in a step" : "") : Text.count(changes, noun))
            + (episodes == 0 ? "" : ", and " + Text.count(episodes, "episode"));
    return answer.isNumberGiven() ? found + ", as asked for" : found;
  }

  static String model(SegmentAnswer answer) {
    GammaPrior gamma = answer.model().prior().components().get(0).gamma();
    Noise noise = answer.model().noise();
    boolean mixture =
        answer.model().prior().components().size() > 1 || noise instanceof Noise.Binomial;
    return "Model: %s counts%s; %s from %s%s."
        .formatted(
            noise instanceof Noise.NegativeBinomial
                ? "negative binomial (size " + Text.rounded(noise.size(), 3) + ")"
                : noise instanceof Noise.Binomial ? "binomial" : "Poisson",
            noise.dispersion() == 1 ? "" : " with dispersion " + Text.brief(noise.dispersion()),
            answer.model().isPlain()
                ? "rates"
                : mixture ? "steps" : "steps as large as between rates",
            mixture
                ? "a mixture of narrow and wide priors"
                : "Gamma(alpha = %s, beta = %s)"
                    .formatted(Text.brief(gamma.alpha()), Text.brief(gamma.beta())),
            answer.model().tau() == null
                ? ""
                : "; changes at most tau = " + answer.model().tau() + " apart");
  }

  private static String numbers(SortedMap<Integer, Double> law) {
    return law.entrySet().stream()
        .filter(entry -> entry.getValue() >= 0.005)
        .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
        .limit(MOST_NUMBERS_SHOWN)
        .sorted(Map.Entry.comparingByKey())
        .map(entry -> entry.getKey() + " (" + percent(entry.getValue()) + ")")
        .collect(
            Collectors.joining(", ", "Number of changes, with any too weak to report: ", "\n"));
  }

  private static TextTable changes(CountSeries series, FittedChanges fit) {
    String header =
        "change,last before,first after,real,exactly here,95% interval,row,factor,95% interval";
    var table = new TextTable(List.of(header.split(",")));
    int number = 0;
    for (FittedChanges.Change change : fit.lastingChanges()) {
      ChangeLocation place = change.place();
      table.add(
          joined(
              List.of(
                  Integer.toString(++number),
                  series.label(place.lastRow()),
                  series.label(place.lastRow() + 1),
                  percent(change.real()),
                  percent(place.probability()),
                  series.label(place.low()) + " to " + series.label(place.high()),
                  Integer.toString(place.lastRow())),
              factor(change.factor())));
    }
    return table;
  }

  /** A line for each change whose move is clearly surer than its being a step. */
  private static String perhapsGradual(FittedChanges fit) {
    var lines = new StringBuilder();
    int number = 0;
    for (FittedChanges.Change change : fit.lastingChanges()) {
      number++;
      if (change.moved() - change.real() > WORTH_TELLING_APART) {
        lines.append(
            "Around change %s the rate %s (%s), but perhaps gradually: that it did so in a step has %s.\n"
                .formatted(
                    number,
                    change.factor().value() < 1 ? "fell" : "rose",
                    percent(change.moved()),
                    percent(change.real())));
      }
    }
    return lines.isEmpty() ? "" : "\n" + lines;
  }

  private static TextTable episodes(CountSeries series, FittedChanges fit) {
    var table =
        new TextTable(List.of("episode", "from", "to", "real", "rows", "factor", "95% interval"));
    for (FittedChanges.Episode episode : fit.episodes()) {
      table.add(
          joined(
              List.of(
                  episode.factor().value() < 1 ? "dip" : "burst",
                  series.label(episode.firstRow()),
                  series.label(episode.lastRow()),
                  percent(episode.real()),
                  episode.firstRow() + " to " + episode.lastRow()),
              factor(episode.factor())));
    }
    return table;
  }

  private static List<String> joined(List<String> first, List<String> rest) {
    return Stream.concat(first.stream(), rest.stream()).toList();
  }

  private static List<String> factor(RateRatio factor) {
    return Double.isInfinite(factor.value())
        ? List.of("from 0", "over " + Text.rounded(factor.low(), 3))
        : rate(factor.value(), factor.low(), factor.high());
  }

  private static TextTable segments(SegmentAnswer answer) {
    CountSeries series = answer.series();
    Segmentation ordered = answer.ordered();
    String mean = (answer.model().isPlain() ? "rate per " : "mean rate per ") + series.rateUnit();
    List<String> header = new ArrayList<>(List.of("segment", "from", "to", mean, "95% interval"));
    if (ordered != null) {
      header.addAll(List.of("k-th rate", "95% interval"));
    }
    var table = new TextTable(header);
    for (int k = 0; k < answer.fit().segments().size(); k++) {
      FittedChanges.Segment segment = answer.fit().segments().get(k);
      List<String> cells =
          new ArrayList<>(
              List.of(
                  Integer.toString(k + 1),
                  series.label(segment.firstRow()),
                  series.label(segment.lastRow())));
      cells.addAll(rate(segment.rate(), segment.low(), segment.high()));
      if (ordered != null) {
        Segmentation.Rate rate = ordered.rates().get(k);
        cells.addAll(rate(rate.mean(), rate.low(), rate.high()));
      }
      table.add(cells);
    }
    return table;
  }

  private static List<String> rate(double rate, double low, double high) {
    if (Double.isNaN(rate)) {
      return List.of("-", "-");
    }
    // Enough digits to tell the interval's ends apart.
    int digits = (int) Math.max(3, Math.min(10, 2.5 + FastMath.log10(rate / (high - low))));
    return List.of(
        Text.rounded(rate, digits),
        Text.rounded(low, digits) + " to " + Text.rounded(high, digits));
  }

  private static String percent(double probability) {
    if (probability < 0.001 || probability > 0.999) {
      return probability < 0.001 ? "<0.1%" : ">99.9%";
    }
    return String.format(Locale.ROOT, "%.1f%%", 100 * probability);
  }
}
