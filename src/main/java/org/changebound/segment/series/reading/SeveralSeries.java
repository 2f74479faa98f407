package org.changebound.segment.series.reading;

import java.util.Optional;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Column;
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
    return Optional.ofNullable(features.grouping)
        .map(
            grouping -> {
              Column column = grouping.column();
              String first =
                  grouping.names().stream()
                      .filter(name -> !name.isEmpty())
                      .findFirst()
                      .orElseThrow();
              var apart =
                  AmbiguousInputException.Suggestion.of("Each apart", Setting.BY.of(column.key()));
              var one =
                  AmbiguousInputException.Suggestion.of(
                      "One of them", Setting.WHERE.of(column.key() + "=" + first));
              return (features.repeats || features.cyclic
                      ? CandidateReading.suggested(
                          apart,
                          one,
                          AmbiguousInputException.Suggestion.of("Their sum", Setting.SUM.on()))
                      : CandidateReading.suggested(apart, one))
                  .because(
                      " holds several series: column %s has %s, such as '%s'."
                          .formatted(
                              column.title(),
                              Text.count(grouping.names().size(), "value"),
                              Text.clipped(first)))
                  // A list of cases has places too, but not each of them at each time.
                  .against(!grouping.isPanel() && features.areMarks(), CandidateReading.CLEAR)
                  .against(
                      !grouping.isPanel() && features.irregular && !features.namesCounts(),
                      CandidateReading.SLIGHT)
                  .against(
                      !grouping.isPanel() && features.irregular && features.hasMark(),
                      CandidateReading.SLIGHT * CandidateReading.SLIGHT);
            });
  }

  private static Optional<CandidateReading> atSharedTimes(TableFeatures features) {
    return Optional.ofNullable(features.order)
        .filter(order -> features.repeats && features.grouping == null)
        .map(
            order ->
                CandidateReading.suggested(
                        AmbiguousInputException.Suggestion.of(
                            "The sum at each time", Setting.SUM.on()))
                    .because(
                        features.options.say(
                            ": %s share their time in column %s with another, so it may hold several series. Keep one with %s, or name other times with %s.",
                            Text.count(order.repeats(), "row"),
                            features.roles.times.get(0).title(),
                            Setting.WHERE.of("COLUMN=VALUE"),
                            Setting.LABELS))
                    .against(
                        features.irregular && !features.countsAreAsked && !features.namesCounts(),
                        features.areMarks() ? CandidateReading.CLEAR : CandidateReading.SLIGHT));
  }

  private static Optional<CandidateReading> alongRows(TableFeatures features) {
    return features.timeless
            && features.values.size() >= FEWEST_ALONG_A_ROW
            && !features.options.hasAny(Setting.BY)
        ? Optional.of(
            CandidateReading.suggested(
                    AmbiguousInputException.Suggestion.of(
                        "One series in each row", Setting.BY.of(WideToLong.ROW)))
                .against(
                    features.values.stream().anyMatch(column -> !column.heading().isEmpty()),
                    CandidateReading.CLEAR))
        : Optional.empty();
  }
}
