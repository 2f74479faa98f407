package org.changebound.input.time;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.text.Text;

/** Finds the columns that hold times in the user's own format. */
public final class FormattedTimes {
  private FormattedTimes() {}

  /** The table with those columns marked; the same table if no format was given. */
  public static Table mark(Table table, ReadOptions options) {
    TimeFormat format = TimeFormat.of(options).orElse(null);
    if (format == null
        || table.columns().stream().anyMatch(column -> column.is(Field.Role.FORMATTED))) {
      return table;
    }
    List<Field> fields = new ArrayList<>(table.columns().stream().map(Column::field).toList());
    List<Column> whole = matching(table, cell -> format.parse(cell).isPresent());
    List<Column> found =
        whole.isEmpty() ? matching(table, cell -> format.find(cell).isPresent()) : whole;
    if (!found.isEmpty()) {
      // Counts can match a format of digits by chance, so only one column is taken for times.
      Column first =
          Stream.of(Setting.LABELS, Setting.COLUMN)
              .flatMap(setting -> options.value(setting).flatMap(table::lookUp).stream())
              .filter(
                  column ->
                      found.contains(column)
                          && (options.hasAny(Setting.LABELS, Setting.EVENTS) || found.size() == 1))
              .findFirst()
              .orElse(found.get(0));
      found.stream()
          .filter(column -> column.equals(first) || column.type() != Column.Type.NUMBER)
          .forEach(
              column -> fields.set(column.number() - 1, column.field().as(Field.Role.FORMATTED)));
      return table.with(fields);
    }
    for (int left = 0; left + 1 < fields.size(); left++) {
      for (String between : List.of(" ", String.valueOf(table.source().separator()))) {
        Cells date = fields.get(left).cells();
        Cells clock = fields.get(left + 1).cells();
        Cells joined =
            Cells.ofText(
                table.size(),
                row -> date.text(row).isEmpty() ? "" : date.text(row) + between + clock.text(row));
        if (most(
            IntStream.range(0, Math.min(table.size(), 100)).mapToObj(joined::text).toList(),
            cell -> format.parse(cell).isPresent())) {
          fields.set(left, fields.get(left).with(joined).as(Field.Role.FORMATTED));
          fields.set(left + 1, fields.get(left + 1).with(Cells.ofText(table.size(), row -> "")));
          return table.with(fields);
        }
      }
    }
    throw options.fault(
        "%s fits no column of %s, whose first row is %s. Correct it; %%m is the month and %%M the minute.",
        Setting.TIME_FORMAT.of(options.value(Setting.TIME_FORMAT).orElseThrow()),
        table.name(),
        Text.few(table.columns().stream().map(column -> column.cell(0)).toList()));
  }

  private static List<Column> matching(Table table, Predicate<String> test) {
    return table.columns().stream().filter(column -> most(column.sample(), test)).toList();
  }

  private static boolean most(List<String> cells, Predicate<String> test) {
    return 2 * cells.stream().filter(test).count() > cells.size();
  }
}
