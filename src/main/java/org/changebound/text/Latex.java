package org.changebound.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tables in LaTeX that need no package. One that would not fit on a page is cut into several. */
public final class Latex {
  // What fits in the article class at 10 points, in \small, with a long caption.
  private static final int CHARACTERS_ACROSS = 73;
  private static final int CHARACTERS_PER_GAP = 2;
  private static final int ROWS_DOWN = 38;

  private static final Map<Integer, String> SPELLED = new HashMap<>();

  static {
    "{}$&#_%".chars().forEach(special -> SPELLED.put(special, "\\" + (char) special));
    // After the end of a row, these would be taken for its options.
    "[]*".chars().forEach(special -> SPELLED.put(special, "{" + (char) special + "}"));
    spell(
        "\\^~<>|`†‡±°²³µ",
        "textbackslash textasciicircum textasciitilde textless textgreater textbar textasciigrave dag ddag textpm textdegree texttwosuperior textthreesuperior textmu",
        "\\%s{}");
    spell(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ≤≥≈∞√",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega le ge approx infty surd",
        "$\\%s$");
    SPELLED.put((int) '"', "\\texttt{\\char34}");
  }

  private Latex() {}

  public static String of(PaperTable table) {
    List<String> parts = new ArrayList<>();
    for (List<Integer> columns : columnsThatFit(table)) {
      List<List<List<PaperTable.Cell>>> page = new ArrayList<>();
      int rows = 0;
      for (List<List<PaperTable.Cell>> group : table.groups()) {
        if (rows > 0 && rows + group.size() > ROWS_DOWN) {
          parts.add(part(table, columns, page, parts.isEmpty()));
          page.clear();
          rows = 0;
        }
        page.add(group);
        rows += group.size();
      }
      parts.add(part(table, columns, page, parts.isEmpty()));
    }
    return String.join("\n", parts);
  }

  /** Each part repeats the labels. */
  private static List<List<Integer>> columnsThatFit(PaperTable table) {
    List<Integer> labels = IntStream.range(0, table.labels()).boxed().toList();
    List<List<Integer>> parts = new ArrayList<>();
    List<Integer> columns = new ArrayList<>(labels);
    for (int column = table.labels(); column < table.headings().size(); column++) {
      int used = columns.stream().mapToInt(each -> width(table, each)).sum();
      if (columns.size() > labels.size() && used + width(table, column) > CHARACTERS_ACROSS) {
        parts.add(columns);
        columns = new ArrayList<>(labels);
      }
      columns.add(column);
    }
    parts.add(columns);
    return parts;
  }

  private static int width(PaperTable table, int column) {
    return CHARACTERS_PER_GAP
        + table.groups().stream()
            .flatMap(List::stream)
            .mapToInt(row -> row.get(column).text().length())
            .reduce(table.headings().get(column).length(), Math::max);
  }

  private static String part(
      PaperTable table,
      List<Integer> columns,
      List<List<List<PaperTable.Cell>>> groups,
      boolean first) {
    var text =
        new StringBuilder(
            "\\begin{table}[htbp]\n\\centering\\small\\setlength{\\tabcolsep}{4pt}\n");
    text.append("\\caption{")
        .append(first ? escaped(table.caption()) : "The previous table, continued.")
        .append("}\n\\smallskip\n");
    text.append("\\begin{tabular}{")
        .append("l".repeat(table.labels()))
        .append("r".repeat(columns.size() - table.labels()))
        .append("}\n\\hline\n");
    text.append(row(columns.stream().map(column -> escaped(table.headings().get(column)))))
        .append("\\hline\n");
    for (List<List<PaperTable.Cell>> group : groups) {
      group.forEach(
          cells ->
              text.append(
                  row(
                      columns.stream()
                          .map(column -> cell(cells.get(column), column >= table.labels())))));
      text.append(
          group.size() > 1 || group.equals(groups.get(groups.size() - 1)) ? "\\hline\n" : "");
    }
    return text.append("\\end{tabular}\n\\end{table}\n").toString();
  }

  private static String row(Stream<String> cells) {
    return cells.collect(Collectors.joining(" & ", "", " \\\\\n"));
  }

  private static String cell(PaperTable.Cell cell, boolean isNumber) {
    String text = escaped(cell.text());
    if (isNumber || cell.text().matches("-[\\d.]+")) {
      text =
          text.replaceAll("e\\+?(-?)0*(\\d+)", "\\$\\\\times10^{$1$2}\\$")
              .replaceFirst("^-(?=\\d)", "\\$-\\$");
    }
    return cell.bold() ? "\\textbf{" + text + "}" : text;
  }

  static String escaped(String text) {
    return Text.printable(text)
        .replace('\n', ' ')
        .codePoints()
        .mapToObj(each -> SPELLED.getOrDefault(each, Character.toString(each)))
        .collect(Collectors.joining())
        .replaceAll("-(?=-)", "-{}");
  }

  private static void spell(String characters, String commands, String template) {
    String[] names = commands.split(" ", -1);
    for (int i = 0; i < names.length; i++) {
      SPELLED.put((int) characters.charAt(i), template.formatted(names[i]));
    }
  }
}
