package org.changebound.segment.series.reading;

import java.util.Optional;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Suggestion;
import org.changebound.input.table.WideToLong;
import org.changebound.text.Text;

/** The table holds more than one series, and only the user can say which is wanted. */
final class SeveralSeries implements Reading {
  private static final int FEWEST_ALONG_A_ROW = 5;

  @Override
  public Stream<CandidateReading> propose(TableFeatures features) {
    if (!features.allowsCounts()
        || features.values.isEmpty()
        || features.options.hasAny(Setting.SUM)) {
      return Stream.empty();
    }
    return Stream.of(inGroups(features), atSharedTimes(features), alongRows(features))
        .flatMap(Optional::stream);
  }

  private static Optional<CandidateReading> inGroups(TableFeatures features) {
    Grouping grouping = features.grouping;
    if (grouping == null) {
      return Optional.empty();
    }
    Column column = grouping.column();
    String first =
        grouping.names().stream().filter(name -> !name.isEmpty()).findFirst().orElseThrow();
    var apart = Suggestion.of("Each apart", Setting.BY.of(column.key()));
    var one = Suggestion.of("One of them", Setting.WHERE.of(column.key() + "=" + first));
    var sum = Suggestion.of("Their sum", Setting.SUM.on());
    var reading =
        features.repeats || features.cyclic
            ? CandidateReading.suggested(apart, one, sum)
            : CandidateReading.suggested(apart, one);
    String count = Text.count(grouping.names().size(), "value");
    String cause = " holds several series: column %s has %s, such as '%s'.";
    // A list of cases also has a column of places, but not every place at every time.
    boolean likeCases = !grouping.isPanel() && features.irregular;
    double slight = CandidateReading.SLIGHT;
    return Optional.of(
        reading
            .because(cause.formatted(column.title(), count, Text.clipped(first)))
            .against(!grouping.isPanel() && features.areMarks(), CandidateReading.CLEAR)
            .against(likeCases && !features.namesCounts(), slight)
            .against(likeCases && features.hasMark(), slight * slight));
  }

  private static Optional<CandidateReading> atSharedTimes(TableFeatures features) {
    if (features.order == null || !features.repeats || features.grouping != null) {
      return Optional.empty();
    }
    String cause =
        features.options.say(
            ": %s share their time in column %s with another, so it may hold several series. Keep one with %s, or name other times with %s.",
            Text.count(features.order.repeats(), "row"),
            features.roles.times.get(0).title(),
            Setting.WHERE.of("COLUMN=VALUE"),
            Setting.LABELS);
    boolean likeEvents = features.irregular && !features.countsAreAsked && !features.namesCounts();
    double weight = features.areMarks() ? CandidateReading.CLEAR : CandidateReading.SLIGHT;
    var sum = Suggestion.of("The sum at each time", Setting.SUM.on());
    return Optional.of(CandidateReading.suggested(sum).because(cause).against(likeEvents, weight));
  }

  private static Optional<CandidateReading> alongRows(TableFeatures features) {
    if (!features.timeless
        || features.values.size() < FEWEST_ALONG_A_ROW
        || features.options.hasAny(Setting.BY)) {
      return Optional.empty();
    }
    var byRow = Suggestion.of("One series in each row", Setting.BY.of(WideToLong.ROW));
    boolean headed = features.values.stream().anyMatch(column -> !column.heading().isEmpty());
    return Optional.of(CandidateReading.suggested(byRow).against(headed, CandidateReading.CLEAR));
  }
}
