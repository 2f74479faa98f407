package org.changebound.series.reading;

import static java.util.Objects.requireNonNull;
import static org.changebound.base.Setting.CUMULATIVE;
import static org.changebound.base.Setting.EXPOSURE;
import static org.changebound.base.Setting.SKIPPED;
import static org.changebound.base.Setting.WHERE;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Text;
import org.changebound.table.Column;
import org.changebound.table.Doubt;
import org.changebound.table.Field;

/**
 * Counts whose labels skip more periods than they name. To take those as missing invents more rows
 * than were read, so that reading loses wherever anything else could explain them. Long runs of
 * neighbouring periods, as of opening hours, explain their own gaps.
 */
final class SkippedPeriods implements Reading {
  private static final int FEWEST_ROWS = 8;
  private static final int MOST_STRAYS = 2;

  /** What else could explain the gaps, and how to read the file then. */
  record Rival(String cause, Doubt.Offer offer) {}

  @Override
  public Stream<Candidate> propose(Clues clues) {
    if (!clues.allowsCounts() || clues.values.size() != 1) {
      return Stream.empty();
    }
    Column column = clues.values.get(0);
    return doubt(clues, column).stream()
        .map(
            rival -> {
              TimeOrder order = requireNonNull(clues.order);
              long skipped =
                  Math.round(order.distinct() / order.occupancy(order.periods().orElseThrow()))
                      - order.distinct();
              return clues.asOneSeries(
                  Candidate.offered(
                          rival.offer,
                          Doubt.Offer.of(
                              "With the skipped periods as missing", SKIPPED.of("missing")))
                      .because(
                          ": the labels in column %s name %s and skip %s. %s"
                              .formatted(
                                  clues.roles.times.get(0).title(),
                                  Text.count(order.distinct(), "period"),
                                  Text.grouped(skipped),
                                  rival.cause)),
                  column);
            });
  }

  static Optional<Rival> doubt(Clues clues, Column values) {
    TimeOrder order = clues.order;
    if (order == null || clues.values.size() != 1 || !mostlySkips(clues) || arePacked(clues)) {
      return Optional.empty();
    }
    var zero = Doubt.Offer.of("With the skipped periods as zeros", SKIPPED.of("zero"));
    double[] steps = order.steps();
    Arrays.sort(steps);
    boolean scattered = steps[steps.length / 2] > 1.5 * order.periods().orElseThrow().step();
    return stray(order, clues.roles.times.get(0))
        .or(
            () ->
                clues.roles.is(values, Shape::lacksZeros)
                    ? Optional.of(
                        new Rival(
                            "No count is 0, so periods without an event may have no row.", zero))
                    : Optional.empty())
        .or(
            () ->
                scattered
                    ? Optional.of(
                        new Rival(
                            clues.options.say(
                                "Most rows have no neighbour, so they may differ in width; if so, give the widths with %s.",
                                EXPOSURE),
                            zero))
                    : Optional.empty());
  }

  private static boolean mostlySkips(Clues clues) {
    TimeOrder order = clues.order;
    return order != null
        && order.distinct() >= FEWEST_ROWS
        && !clues.cyclic
        && clues.roles.exposure == null
        && !clues.roles.adjoin()
        && !clues.options.hasAny(SKIPPED, CUMULATIVE)
        && !clues.roles.times.get(0).is(Field.Role.CLOCK)
        && order.periods().filter(grid -> order.occupancy(grid) < 0.5).isPresent();
  }

  /** Whether each gap ends at a round number, as in 1001 to 1024, then 2001. */
  static boolean arePacked(Clues clues) {
    TimeOrder order = clues.order;
    if (order == null
        || !mostlySkips(clues)
        || clues.roles.times.get(0).type() != Column.Type.NUMBER
        || !order.wasSorted
        || order.periods().orElseThrow().step() != 1) {
      return false;
    }
    double[] afterGaps =
        IntStream.range(1, order.sorted.length)
            .filter(i -> order.sorted[i] - order.sorted[i - 1] > 1)
            .mapToDouble(i -> order.sorted[i])
            .toArray();
    return afterGaps.length > 1
        && 2 * afterGaps.length < order.distinct()
        && Arrays.stream(afterGaps).allMatch(label -> label % 100 == 0 || label % 100 == 1);
  }

  /** A mistyped label lies further from the rest than they reach. */
  private static Optional<Rival> stray(TimeOrder order, Column time) {
    double[] at = order.sorted;
    int last = at.length - 1;
    for (int strays = 1; strays <= MOST_STRAYS; strays++) {
      boolean early = 2 * (at[strays] - at[strays - 1]) > at[last] - at[0];
      if (early || 2 * (at[last - strays + 1] - at[last - strays]) > at[last] - at[0]) {
        int row = order.rows[early ? strays - 1 : last - strays + 1];
        String nearest = time.cell(order.rows[early ? strays : last - strays]);
        return Optional.of(
            new Rival(
                "'%s' on %s is far from the others. Correct it if it is mistyped."
                    .formatted(time.cell(row), time.table().place(row)),
                Doubt.Offer.of(
                    "Without it", WHERE.of(time.key() + (early ? ">=" : "<=") + nearest))));
      }
    }
    return Optional.empty();
  }
}
