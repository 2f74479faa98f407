package org.changebound.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.changebound.base.Text;

/** Aligned columns for a terminal. */
final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  TextTable(List<String> header) {
    add(header);
  }

  void add(List<String> cells) {
    rows.add(cells.stream().map(cell -> Text.printable(cell).replace('\n', ' ')).toList());
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths, column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
    var text = new StringBuilder();
    for (List<String> row : rows) {
      var line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(" ".repeat(widths[column] - row.get(column).length() + 2))
            .append(row.get(column));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
