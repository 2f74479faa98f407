package org.changebound.segment.series.reading;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.Suggestion;
import org.changebound.text.Text;

/**
 * Counts whose labels skip more periods than they name. To take those as missing invents more rows
 * than were read, so that reading loses wherever anything else could explain them. Long runs of
 * neighbouring periods, as of opening hours, explain their own gaps.
 */
final class SkippedPeriods implements Reading {
  private static final int FEWEST_ROWS = 8;
  private static final int MOST_STRAYS = 2;

  /** What else could explain the gaps, and how to read the file then. */
  record Rival(String cause, Suggestion suggestion) {}

  @Override
  public Stream<CandidateReading> propose(TableFeatures features) {
    if (!features.allowsCounts() || features.values.size() != 1) {
      return Stream.empty();
    }
    Column column = features.values.get(0);
    Rival rival = ambiguity(features, column).orElse(null);
    if (rival == null) {
      return Stream.empty();
    }
    TimeOrder order = requireNonNull(features.order);
    long periods = Math.round(order.distinct() / order.occupancy(order.periods().orElseThrow()));
    String named = Text.count(order.distinct(), "period");
    String skipped = Text.grouped(periods - order.distinct());
    String cause =
        ": the labels in column %s name %s and skip %s. %s"
            .formatted(features.roles.times.get(0).title(), named, skipped, rival.cause);
    var missing =
        Suggestion.of("With the skipped periods as missing", Setting.SKIPPED.of("missing"));
    var reading = CandidateReading.suggested(rival.suggestion, missing).because(cause);
    return Stream.of(features.asOneSeries(reading, column));
  }

  static Optional<Rival> ambiguity(TableFeatures features, Column values) {
    TimeOrder order = features.order;
    if (order == null
        || features.values.size() != 1
        || !mostlySkips(features)
        || arePacked(features)) {
      return Optional.empty();
    }
    var zero = Suggestion.of("With the skipped periods as zeros", Setting.SKIPPED.of("zero"));
    double[] steps = order.steps();
    Arrays.sort(steps);
    boolean scattered = steps[steps.length / 2] > 1.5 * order.periods().orElseThrow().step();
    Optional<Rival> stray = stray(order, features.roles.times.get(0));
    if (stray.isEmpty() && features.roles.is(values, ValueShape::lacksZeros)) {
      return Optional.of(
          new Rival("No count is 0, so periods without an event may have no row.", zero));
    }
    String uneven =
        features.options.say(
            "Most rows have no neighbour, so they may differ in width; if so, give the widths with %s.",
            Setting.EXPOSURE);
    return stray.isEmpty() && scattered ? Optional.of(new Rival(uneven, zero)) : stray;
  }

  private static boolean mostlySkips(TableFeatures features) {
    TimeOrder order = features.order;
    return order != null
        && order.distinct() >= FEWEST_ROWS
        && !features.cyclic
        && features.roles.exposure == null
        && !features.roles.adjoin()
        && !features.options.hasAny(Setting.SKIPPED, Setting.CUMULATIVE)
        && !features.roles.times.get(0).is(Field.Role.CLOCK)
        && order.periods().filter(grid -> order.occupancy(grid) < 0.5).isPresent();
  }

  /** Whether each gap ends at a round number, as in 1001 to 1024, then 2001. */
  static boolean arePacked(TableFeatures features) {
    TimeOrder order = features.order;
    if (order == null
        || !mostlySkips(features)
        || features.roles.times.get(0).type() != Column.Type.NUMBER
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

  /** Looks for a mistyped label: one that lies further from the rest than they span. */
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
                Suggestion.of(
                    "Without it", Setting.WHERE.of(time.key() + (early ? ">=" : "<=") + nearest))));
      }
    }
    return Optional.empty();
  }
}
