package org.changebound.segment.series.reading;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.jspecify.annotations.Nullable;

/**
 * A column that tells a table's series apart.
 *
 * @param isPanel whether most of its groups have one row at most of the times
 */
record Grouping(Column column, List<String> names, boolean isPanel) {
  private static final int MOST_GROUPS = 100_000;
  private static final int SHORTEST_BLOCK = 5;

  /** Words go before numbers, and a column that explains the shared times before any other. */
  static Optional<Grouping> find(ColumnRoles roles, @Nullable TimeOrder order) {
    return roles.others.stream()
        .filter(column -> !roles.values.equals(List.of(column)) && !column.hasWord(Headings.COUNT))
        .filter(
            column ->
                !(column.is(Field.Role.NAMES) && column.hasWord("lat|latitude|lon|long|longitude")))
        .sorted(Comparator.comparing(column -> column.type() != Column.Type.TEXT))
        .flatMap(column -> of(column, roles, order).stream())
        .min(Comparator.comparing(grouping -> !grouping.isPanel));
  }

  private static Optional<Grouping> of(
      Column column, ColumnRoles roles, @Nullable TimeOrder order) {
    boolean shared =
        order != null
            && order.repeats() > 1
            && order.repeats() * TableFeatures.REPEATS_ONE_IN > order.rows.length;
    boolean regular = order == null || !order.isRandom();
    boolean named = regular && (column.hasWord(Headings.GROUP) || column.is(Field.Role.NAMES));
    boolean mayRestart =
        !shared
            && (column.type() == Column.Type.TEXT || roles.adjoin())
            && (order == null || (!order.wasSorted && !roles.times.get(0).isJoined()));
    if (!shared && !named && !mayRestart) {
      return Optional.empty();
    }
    var groups = column.groups(Math.min(MOST_GROUPS, column.size() / 2)).orElse(null);
    if (groups == null || groups.names().size() < 2) {
      return Optional.empty();
    }
    boolean panel = shared && fillsPanel(groups, requireNonNull(order));
    // Where each time occurs once there is one series, whatever a heading says.
    boolean timeless = order == null || roles.isRowNumber(roles.times.get(0));
    boolean headed = named && (shared || (timeless && column.hasWord(Headings.GROUP)));
    return panel || headed || (mayRestart && restarts(groups, roles))
        ? Optional.of(new Grouping(column, groups.names(), panel))
        : Optional.empty();
  }

  private static boolean fillsPanel(Column.Groups groups, TimeOrder order) {
    int[] ticks = order.tickNumbers();
    int[] lastSeen = new int[groups.names().size()];
    long pairs = 0;
    for (int i = 0; i < ticks.length; i++) {
      int group = groups.ofRow()[order.rows[i]];
      pairs += lastSeen[group] == ticks[i] + 1 ? 0 : 1;
      lastSeen[group] = ticks[i] + 1;
    }
    return (ticks.length - pairs) * TableFeatures.REPEATS_ONE_IN < order.repeats()
        && 3 * pairs > (long) lastSeen.length * order.distinct();
  }

  /**
   * Whether the groups follow each other, and some column rises in each and starts again at the
   * next.
   */
  private static boolean restarts(Column.Groups groups, ColumnRoles roles) {
    int[] group = groups.ofRow();
    if (groups.names().size() * SHORTEST_BLOCK > group.length
        || IntStream.range(1, group.length).anyMatch(row -> group[row] < group[row - 1])) {
      return false;
    }
    return roles.table.columns().stream()
        .flatMap(column -> column.tryNumbers().stream())
        .anyMatch(
            at ->
                IntStream.range(1, at.length)
                    .allMatch(
                        row ->
                            group[row] == group[row - 1]
                                ? at[row] > at[row - 1]
                                : at[row] < at[row - 1]));
  }
}
