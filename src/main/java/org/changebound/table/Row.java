package org.changebound.table;

import java.util.Arrays;
import java.util.List;

/** The trimmed cells of one line of a file, without the empty ones at its end. */
public record Row(int line, List<String> cells) {

  static Row of(int line, List<String> raw) {
    String[] cells = new String[raw.size()];
    Arrays.setAll(cells, i -> trim(raw.get(i)));
    int width = cells.length;
    while (width > 0 && cells[width - 1].isEmpty()) {
      width--;
    }
    return new Row(line, List.of(width == cells.length ? cells : Arrays.copyOf(cells, width)));
  }

  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  int width() {
    return cells.size();
  }

  /**
   * Spreadsheets write no-break spaces, and wrap a cell as ="..." or lead it with ' to keep it
   * text.
   */
  private static String trim(String raw) {
    if (NumberStyle.isDigits(raw)) {
      return raw;
    }
    String cell =
        raw.replace('\u00A0', ' ')
            .replace('\u202F', ' ')
            .replace('\u2009', ' ')
            .replace("\u200B", "")
            .strip();
    if (cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"")) {
      return cell.substring(2, cell.length() - 1);
    }
    if (cell.startsWith("'")) {
      return cell.substring(
          1, cell.length() > 1 && cell.endsWith("'") ? cell.length() - 1 : cell.length());
    }
    return cell;
  }
}
