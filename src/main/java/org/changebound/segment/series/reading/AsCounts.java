package org.changebound.segment.series.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Suggestion;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** Each row is a period, and a column holds its count. */
final class AsCounts implements Reading {
  @Override
  public Stream<CandidateReading> propose(TableFeatures features) {
    return features.allowsCounts()
        ? features.values.stream().map(column -> candidate(column, features))
        : Stream.empty();
  }

  private static CandidateReading candidate(Column column, TableFeatures features) {
    boolean risesAlways =
        !features.options.hasAny(Setting.CUMULATIVE) && features.isRunningTotal(column);
    List<String> warnings = new ArrayList<>(features.roles.warnings);
    TimeOrder order = order(features, column, warnings);
    if (risesAlways) {
      warnings.add(
          features.options.say(
              "The values hardly ever fall, and were read as counts. If they are running totals, add %s; if event times, %s.",
              Setting.CUMULATIVE, Setting.EVENTS));
    }
    Column group = features.grouping == null ? null : features.grouping.column();
    var counts = new Interpretation.Counts(column, features.roles, order, group, warnings);
    var suggestion =
        Suggestion.of(
            features.values.size() > 1 || !features.timeless
                ? "Counts in column " + column.title()
                : "As counts",
            Setting.COLUMN.of(column.key()));
    boolean countsBetter = features.roles.is(column, ValueShape::scatterLikeCounts);
    boolean waitsBetter =
        column.isHeaded(Headings.ONLY_WAITS)
            || features.roles.is(column, shape -> shape.isFractional() || shape.scatterLikeWaits());
    return features
        .asOneSeries(CandidateReading.of(counts, suggestion), column)
        .against(risesAlways && features.roles.named == null, CandidateReading.CLEAR)
        .against(
            features.isNamedForWaits(column) && waitsBetter && !countsBetter,
            CandidateReading.DECISIVE)
        .against(features.scattersLikeWaits(column), CandidateReading.SLIGHT)
        .against(SkippedPeriods.ambiguity(features, column).isPresent(), CandidateReading.CLEAR)
        .because(features.severalColumns("counts"));
  }

  private static boolean looksLikeTimes(Column labels) {
    Pattern form =
        Pattern.compile(
            Headings.namesTime(labels)
                ? "\\d\\D+\\d"
                : "\\d{4}\\D{1,2}\\d\\d\\D{1,2}\\d\\d|\\d:\\d\\d");
    return labels.type() == Column.Type.TEXT
        && labels.sample().stream().limit(5).allMatch(form.asPredicate());
  }

  /** Null if the rows are better kept where the file has them. */
  private static @Nullable TimeOrder order(
      TableFeatures features, Column values, List<String> warnings) {
    Column time = features.roles.time().orElse(null);
    TimeOrder order = features.order;
    if (time == null || features.timeless) {
      Column labels = features.roles.labels().orElse(null);
      if (labels != null && looksLikeTimes(labels)) {
        warnings.add(
            features.options.say(
                "The labels in column %s, such as '%s', look like times in a form that is not known. Rows were taken in the file's order, with none skipped; to have them read, give their %s.",
                labels.title(), Text.clipped(labels.sample().get(0)), Setting.TIME_FORMAT));
      }
    }
    if (time == null) {
      return null;
    }
    long untimed =
        order == null
            ? 0
            : IntStream.range(0, time.size())
                .filter(row -> Double.isNaN(order.times.positions()[row]) && !values.isMissing(row))
                .count();
    boolean summed = features.options.hasAny(Setting.SUM);
    // In a sorted file, a row without a time still has its place.
    if (order == null || (untimed > 0 && order.wasSorted && order.repeats() == 0)) {
      warnings.add(
          features.options.say(
              "Some labels in column %s are missing or cannot be read as times. Rows were taken in the file's order; for times in another form, give their %s.",
              time.title(), Setting.TIME_FORMAT));
      return null;
    }
    if (!summed && (features.cyclic || SkippedPeriods.arePacked(features))) {
      warnings.add(
          "The labels in column %s %s. Rows were taken in the file's order."
              .formatted(
                  time.title(),
                  features.cyclic
                      ? "start again, as hours or weeks do"
                      : "jump to round numbers, as when one number holds a day and an hour"));
      return null;
    }
    if (untimed > 0) {
      warnings.add("Left out " + Text.count(untimed, "row") + " without a time that can be read.");
    }
    if (!summed && order.repeats() > 0) {
      warnings.add(
          features.options.say(
              "The labels repeat in %s. Each was kept as a period of its own; to add them, use %s.",
              Text.count(order.repeats(), "row"), Setting.SUM));
    }
    return order;
  }
}
