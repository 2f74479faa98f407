package org.changebound.series;

import static org.changebound.base.Setting.BY;
import static org.changebound.base.Setting.WHERE;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.table.Column;
import org.changebound.table.Ledger;
import org.changebound.table.ReadOptions;
import org.changebound.table.Table;

/** Picks a table's rows by the values in a column. */
public final class RowChoice {
  static final int MOST_GROUPS = 10_000;

  private RowChoice() {}

  /** Keeps the rows that meet the conditions. Those on one column are alternatives. */
  public static Table where(Table table, ReadOptions options) {
    Map<Column, Set<String>> wanted = new LinkedHashMap<>();
    for (String condition : options.values(WHERE)) {
      String[] sides = condition.split("=", 2);
      if (sides.length < 2) {
        throw new InputException(
            "--where takes COLUMN=VALUE, as in --where region=north, but got '" + condition + "'.");
      }
      Column column = table.find("--where", sides[0]);
      Set<String> present = groups(column).keySet();
      String value = sides[1].strip();
      List<String> matching =
          present.contains(value)
              ? List.of(value)
              : present.stream().filter(value::equalsIgnoreCase).toList();
      if (matching.isEmpty()) {
        throw new InputException(
            "--where: no row of %s has '%s' in column %s. %s"
                .formatted(
                    table.name(),
                    value,
                    column.title(),
                    Text.suggest(value, present.stream().limit(30).toList())));
      }
      wanted.computeIfAbsent(column, first -> new HashSet<>()).addAll(matching);
    }
    if (wanted.isEmpty()) {
      return table;
    }
    int[] rows =
        IntStream.range(0, table.size())
            .filter(
                row ->
                    wanted.entrySet().stream()
                        .allMatch(each -> each.getValue().contains(each.getKey().cell(row))))
            .toArray();
    if (rows.length == 0) {
      throw new InputException(
          "--where: no row of " + table.name() + " meets all the conditions. Drop one.");
    }
    return table.only(rows, Ledger.Reason.NOT_CHOSEN);
  }

  /** A table for each value of a column, in the order in which the values first appear. */
  public static Map<String, Table> by(Table table, ReadOptions options) {
    String column = options.value(BY).orElseThrow();
    Map<String, IntStream.Builder> groups = groups(table.find("--by", column));
    if (groups.size() > MOST_GROUPS) {
      throw new InputException(
          "--by: column '%s' has %s values, past the limit of 10,000. Is it the right column?"
              .formatted(column, Text.grouped(groups.size())));
    }
    Map<String, Table> tables = new LinkedHashMap<>();
    groups.forEach(
        (value, rows) ->
            tables.put(value, table.only(rows.build().toArray(), Ledger.Reason.OTHER_GROUP)));
    return tables;
  }

  static Map<String, IntStream.Builder> groups(Column column) {
    Map<String, IntStream.Builder> groups = new LinkedHashMap<>();
    IntStream.range(0, column.size())
        .forEach(
            row -> groups.computeIfAbsent(column.cell(row), first -> IntStream.builder()).add(row));
    return groups;
  }
}
