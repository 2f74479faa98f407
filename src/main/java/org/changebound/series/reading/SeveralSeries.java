package org.changebound.series.reading;

import static org.changebound.base.Setting.BY;
import static org.changebound.base.Setting.LABELS;
import static org.changebound.base.Setting.SUM;
import static org.changebound.base.Setting.WHERE;

import java.util.Optional;
import java.util.stream.Stream;
import org.changebound.base.Text;
import org.changebound.table.Across;
import org.changebound.table.Column;
import org.changebound.table.Doubt;

/** The table holds more than one series, and only the user can say which is wanted. */
final class SeveralSeries implements Reading {
  private static final int FEWEST_ALONG_A_ROW = 5;

  @Override
  public Stream<Candidate> propose(Clues clues) {
    if (!clues.allowsCounts() || clues.values.isEmpty() || clues.options.hasAny(SUM)) {
      return Stream.empty();
    }
    return Stream.of(inGroups(clues), atSharedTimes(clues), alongRows(clues))
        .flatMap(Optional::stream);
  }

  private static Optional<Candidate> inGroups(Clues clues) {
    return Optional.ofNullable(clues.grouping)
        .map(
            grouping -> {
              Column column = grouping.column();
              String first =
                  grouping.names().stream()
                      .filter(name -> !name.isEmpty())
                      .findFirst()
                      .orElseThrow();
              var apart = Doubt.Offer.of("Each apart", BY.of(column.key()));
              var one = Doubt.Offer.of("One of them", WHERE.of(column.key() + "=" + first));
              return (clues.repeats || clues.cyclic
                      ? Candidate.offered(apart, one, Doubt.Offer.of("Their sum", SUM.on()))
                      : Candidate.offered(apart, one))
                  .because(
                      " holds several series: column %s has %s, such as '%s'."
                          .formatted(
                              column.title(),
                              Text.count(grouping.names().size(), "value"),
                              Text.clipped(first)))
                  // A list of cases has places too, but not each of them at each time.
                  .against(!grouping.isPanel() && clues.areMarks(), Candidate.CLEAR)
                  .against(
                      !grouping.isPanel() && clues.irregular && !clues.namesCounts(),
                      Candidate.SLIGHT)
                  .against(
                      !grouping.isPanel() && clues.irregular && clues.hasMark(),
                      Candidate.SLIGHT * Candidate.SLIGHT);
            });
  }

  private static Optional<Candidate> atSharedTimes(Clues clues) {
    return Optional.ofNullable(clues.order)
        .filter(order -> clues.repeats && clues.grouping == null)
        .map(
            order ->
                Candidate.offered(Doubt.Offer.of("The sum at each time", SUM.on()))
                    .because(
                        clues.options.say(
                            ": %s share their time in column %s with another, so it may hold several series. Keep one with %s, or name other times with %s.",
                            Text.count(order.repeats(), "row"),
                            clues.roles.times.get(0).title(),
                            WHERE.of("COLUMN=VALUE"),
                            LABELS))
                    .against(
                        clues.irregular && !clues.countsAreAsked && !clues.namesCounts(),
                        clues.areMarks() ? Candidate.CLEAR : Candidate.SLIGHT));
  }

  private static Optional<Candidate> alongRows(Clues clues) {
    return clues.timeless && clues.values.size() >= FEWEST_ALONG_A_ROW && !clues.options.hasAny(BY)
        ? Optional.of(
            Candidate.offered(Doubt.Offer.of("One series in each row", BY.of(Across.ROW)))
                .against(
                    clues.values.stream().anyMatch(column -> !column.heading().isEmpty()),
                    Candidate.CLEAR))
        : Optional.empty();
  }
}
