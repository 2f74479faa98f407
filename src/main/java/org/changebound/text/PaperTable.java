package org.changebound.text;

import java.util.List;

/**
 * A table for a paper, apart from the language that it is written in. All its text is plain.
 *
 * @param labels how many of the first columns hold words; the others hold numbers
 * @param groups of rows that belong together
 */
public record PaperTable(
    String caption, List<String> headings, int labels, List<List<List<Cell>>> groups) {
  public record Cell(String text, boolean bold) {
    public static Cell of(String text) {
      return new Cell(text, false);
    }
  }
}
