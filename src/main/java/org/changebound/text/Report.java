package org.changebound.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An answer for people: prose and tables, as text for a terminal or as HTML for a notebook. */
public final class Report {
  // There is prose before each table, and after the last.
  private final List<StringBuilder> prose = new ArrayList<>(List.of(new StringBuilder()));
  private final List<TextTable> tables = new ArrayList<>();

  public static Report of(String text) {
    return new Report().append(text);
  }

  public Report append(CharSequence text) {
    prose.get(tables.size()).append(text);
    return this;
  }

  public Report append(TextTable table) {
    tables.add(table);
    prose.add(new StringBuilder());
    return this;
  }

  @Override
  public String toString() {
    var text = new StringBuilder(prose.get(0));
    for (int i = 0; i < tables.size(); i++) {
      text.append(tables.get(i)).append(prose.get(i + 1));
    }
    return Text.printable(text.toString());
  }

  /** Its classes keep a notebook from taking a user's dollar signs for a formula. */
  public String html() {
    var html = new StringBuilder("<div class=\"tex2jax_ignore mathjax_ignore\">");
    html.append(paragraphs(prose.get(0)));
    for (int i = 0; i < tables.size(); i++) {
      html.append(tables.get(i).html()).append(paragraphs(prose.get(i + 1)));
    }
    return html.append("</div>").toString();
  }

  private static String paragraphs(StringBuilder text) {
    return Stream.of(text.toString().split("\n\n", -1))
        .filter(paragraph -> !paragraph.isBlank())
        .map(paragraph -> "<p>" + Text.markup(paragraph.strip()).replace("\n", "<br>") + "</p>")
        .collect(Collectors.joining());
  }
}
