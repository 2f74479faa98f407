package org.changebound.segment.series;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.input.time.Intervals;
import org.changebound.text.Text;

/** Picks a table's rows by the values in a column. */
final class RowChoice {
  static final int MOST_GROUPS = 10_000;

  private RowChoice() {}

  /** Keeps the rows that meet all conditions. Those of equality on one column are alternatives. */
  static Table where(Table table, ReadOptions options) {
    if (!options.hasAny(Setting.WHERE)) {
      return table;
    }
    var kept = new BitSet();
    kept.set(0, table.size());
    Map<Column, BitSet> alternatives = new HashMap<>();
    Table.Declared declared = table.source().declared();
    Intervals observed = declared.observed();
    for (String text : options.values(Setting.WHERE)) {
      Condition condition = Condition.parse(text, table, options);
      if (condition.comparison() == Condition.Comparison.EQUAL) {
        alternatives
            .computeIfAbsent(condition.column(), first -> new BitSet())
            .or(condition.rows(options));
        continue;
      }
      kept.and(condition.rows(options));
      // The window of observation shrinks too, or the time cut away would read as no events.
      if (observed != null
          && condition.column().is(Field.Role.CLOCK)
          && condition.comparison() != Condition.Comparison.OTHER) {
        Condition.Range range = condition.range(options);
        observed =
            observed
                .without(Double.NEGATIVE_INFINITY, range.from())
                .without(range.to(), Double.POSITIVE_INFINITY);
      }
    }
    alternatives.values().forEach(kept::and);
    if (kept.isEmpty()) {
      throw options.fault(
          "%s: no row of %s meets all the conditions. Drop one, or widen it.",
          Setting.WHERE, table.name());
    }
    return table
        .only(kept.stream().toArray(), LineAccount.Reason.NOT_CHOSEN)
        .declaring(
            new Table.Declared(
                declared.events(), declared.rates(), observed, declared.unitSeconds()));
  }

  /** A table for each value of a column, in the order in which the values first appear. */
  static Map<String, Table> by(Table table, ReadOptions options) {
    Column column =
        table.find(options.say("%s", Setting.BY), options.value(Setting.BY).orElseThrow());
    String fault = "%s: column %s has more values than the limit of %s. Is it the right column?";
    Column.Groups groups =
        column
            .groups(MOST_GROUPS)
            .orElseThrow(
                () -> options.fault(fault, Setting.BY, column.title(), Text.grouped(MOST_GROUPS)));
    List<IntStream.Builder> rows =
        Stream.generate(IntStream::builder).limit(groups.names().size()).toList();
    IntStream.range(0, table.size()).forEach(row -> rows.get(groups.ofRow()[row]).add(row));
    Map<String, Table> tables = new LinkedHashMap<>();
    IntStream.range(0, rows.size())
        .forEach(
            i ->
                tables.put(
                    groups.names().get(i),
                    table.only(rows.get(i).build().toArray(), LineAccount.Reason.OTHER_GROUP)));
    return tables;
  }
}
