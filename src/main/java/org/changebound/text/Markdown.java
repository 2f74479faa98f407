package org.changebound.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Tables in GitHub's Markdown, which Pandoc, Quarto and Jupyter also read. */
public final class Markdown {
  private Markdown() {}

  public static String of(PaperTable table) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(table.headings().stream().map(Markdown::escaped).toList());
    table.groups().stream()
        .flatMap(List::stream)
        .forEach(
            row ->
                rows.add(
                    row.stream()
                        .map(
                            cell ->
                                cell.bold()
                                    ? "**" + escaped(cell.text()) + "**"
                                    : escaped(cell.text()))
                        .toList()));
    int[] widths = new int[table.headings().size()];
    Arrays.setAll(
        widths,
        column -> rows.stream().mapToInt(row -> row.get(column).length()).reduce(3, Math::max));
    rows.add(
        1,
        IntStream.range(0, widths.length)
            .mapToObj(
                column -> "-".repeat(widths[column] - 1) + (column < table.labels() ? "-" : ":"))
            .toList());
    var text = new StringBuilder();
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        String padding = " ".repeat(widths[column] - row.get(column).length());
        text.append("| ")
            .append(column < table.labels() ? row.get(column) + padding : padding + row.get(column))
            .append(' ');
      }
      text.append("|\n");
    }
    // A caption that began like a list or a heading would become one.
    return text
        + "\n"
        + escaped(table.caption()).replaceFirst("^(\\d*)([-+.)#])", "$1\\\\$2")
        + "\n";
  }

  /** An escaped bracket would start a formula in a notebook, so a link is broken in another way. */
  private static String escaped(String text) {
    return Text.printable(text)
        .replace('\n', ' ')
        .replaceAll("[\\\\`*_<>|&~$^@]", "\\\\$0")
        .replace("](", "&#93;(");
  }
}
