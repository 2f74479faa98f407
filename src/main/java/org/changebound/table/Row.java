package org.changebound.table;

import java.util.Arrays;
import java.util.List;

/** The trimmed cells of one line of a file, without the empty ones at its end. */
public record Row(int line, List<String> cells) {

  static Row of(int line, List<String> raw) {
    String[] cells = new String[raw.size()];
    Arrays.setAll(cells, i -> Grid.trimmed(raw.get(i)));
    int width = cells.length;
    while (width > 0 && cells[width - 1].isEmpty()) {
      width--;
    }
    return new Row(line, List.of(width == cells.length ? cells : Arrays.copyOf(cells, width)));
  }

  static Table table(Table.Source source, String noun, List<String> headings, List<Row> rows) {
    return new Table(
        source,
        Math.max(headings.size(), rows.stream().mapToInt(Row::width).max().orElse(0)),
        i ->
            new Field(
                i < headings.size() ? headings.get(i) : "",
                Cells.ofText(rows.size(), row -> rows.get(row).cell(i))),
        rows.stream().mapToInt(Row::line).toArray(),
        new Ledger(noun));
  }

  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  int width() {
    return cells.size();
  }
}
