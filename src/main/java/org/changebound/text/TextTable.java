package org.changebound.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Columns of text under a header. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(List<String> header) {
    add(header);
  }

  public void add(List<String> cells) {
    rows.add(cells.stream().map(cell -> Text.printable(cell).replace('\n', ' ')).toList());
  }

  String html() {
    String head = "<table><thead>" + html("th", rows.get(0)) + "</thead><tbody>";
    Stream<String> body = rows.stream().skip(1).map(row -> html("td", row));
    return body.collect(Collectors.joining("", head, "</tbody></table>"));
  }

  private static String html(String tag, List<String> row) {
    return row.stream()
        .map(cell -> "<" + tag + ">" + Text.markup(cell) + "</" + tag + ">")
        .collect(Collectors.joining("", "<tr>", "</tr>"));
  }

  /** Aligned for a terminal. */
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
