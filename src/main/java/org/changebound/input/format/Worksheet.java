package org.changebound.input.format;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.changebound.input.table.Grid;
import org.changebound.input.table.NumberStyle;

/** Reads the cells of one of a workbook's sheets. */
final class Worksheet {
  private static final int MOST_COLUMNS = 16_384;
  // A spreadsheet shows so many digits; the rest are rounding errors.
  private static final MathContext SHOWN = new MathContext(15);

  /** Cells of one column that are merged into the first. */
  private record Merge(int column, int first, int last) {}

  private final Workbook book;
  private final Sheet sheet = new Sheet("row");
  private final List<Merge> merges = new ArrayList<>();
  // openpyxl stores no value for a formula, and XlsxWriter a 0. So a 0 counts only in a column
  // where some other formula has a value.
  private final Map<Integer, BitSet> zeros = new HashMap<>();
  private final BitSet computed = new BitSet();
  // By column, the last row that a formula fills. One of an array stands only in its first cell.
  private final int[] formulaEnds = new int[MOST_COLUMNS];
  private int row;
  private boolean before1900;
  private int lastFilled;
  private int column;
  // Of the cell that is being read.
  private String value = "";

  private Worksheet(Workbook book) {
    this.book = book;
  }

  static Sheet read(Workbook book, String path) throws IOException {
    var reader = new Worksheet(book);
    book.visit(
        path,
        element -> {
          if (element.getLocalName().equals("row")) {
            reader.readRow(element);
          } else if (element.getLocalName().equals("mergeCell")) {
            reader.addMerge(Workbook.attribute(element, "ref").split(":", 2));
          }
        });
    reader.zeros.keySet().removeIf(reader.computed::get);
    return reader.merges.isEmpty() && reader.zeros.isEmpty() ? reader.sheet : reader.filled();
  }

  private void readRow(XMLStreamReader element) throws XMLStreamException {
    String number = Workbook.attribute(element, "r");
    row = number.isEmpty() ? row + 1 : Integer.parseInt(number);
    column = -1;
    int before = sheet.grid().cells();
    Workbook.within(
        element,
        cell -> {
          if (cell.getLocalName().equals("c")) {
            readCell(cell);
          }
        });
    if (sheet.grid().cells() > before) {
      sheet.skipBlank(lastFilled + 1, row - lastFilled - 1);
      sheet.grid().endRow(row);
      lastFilled = row;
    }
  }

  private void readCell(XMLStreamReader cell) throws XMLStreamException {
    String place = Workbook.attribute(cell, "r");
    String type = Workbook.attribute(cell, "t");
    String style = Workbook.attribute(cell, "s");
    column = place.isEmpty() ? column + 1 : columnOf(place);
    value = "";
    Workbook.within(
        cell,
        part -> {
          switch (part.getLocalName()) {
            case "v" -> value = part.getElementText();
            case "is" -> value = Workbook.richText(part);
            case "f" ->
                addFormula(
                    Workbook.attribute(part, "t").equals("array")
                        ? Workbook.attribute(part, "ref")
                        : "");
            default -> {}
          }
        });
    boolean hasFormula = row <= formulaEnds[column];
    boolean numeric = type.isEmpty() || type.equals("n");
    if (hasFormula && book.uncalculated && value.equals("0")) {
      zeros.computeIfAbsent(column, first -> new BitSet()).set(sheet.grid().rows());
    } else if (hasFormula && !value.isEmpty()) {
      computed.set(column);
    }
    if (hasFormula && numeric && value.isEmpty()) {
      sheet.grid().put(column, NumberStyle.UNCOMPUTED);
    } else if (numeric && !value.isEmpty()) {
      putNumber(
          style.isEmpty() || Integer.parseInt(style) >= book.styles.size()
              ? NumberFormat.NUMBER
              : book.styles.get(Integer.parseInt(style)));
    } else if (!value.isEmpty()) {
      String text =
          switch (type) {
            case "s" ->
                book.sharedStrings.text(
                    Objects.checkIndex(Integer.parseInt(value), book.sharedStrings.rows()), 0);
            case "b" -> Boolean.toString(value.equals("1"));
            case "str" -> Workbook.unescaped(value);
            default -> value;
          };
      sheet.grid().putTyped(column, text, 0, text.length());
    }
  }

  private void putNumber(NumberFormat format) {
    double number = Double.parseDouble(value);
    before1900 |= number < 0 && format.hasDate();
    Optional<String> time = format.spell(number, book.dayZero(number), before1900);
    if (time.isPresent()) {
      sheet.grid().put(column, time.get());
    } else {
      boolean noisy = value.length() > 16 && number % 1 != 0;
      sheet.grid().put(column, noisy ? new BigDecimal(number).round(SHOWN).doubleValue() : number);
    }
  }

  private static int columnOf(String place) {
    int number = 0;
    for (int at = 0;
        at < place.length() && place.charAt(at) >= 'A' && number <= MOST_COLUMNS;
        at++) {
      number = 26 * number + place.charAt(at) - 'A' + 1;
    }
    return Objects.checkIndex(number - 1, MOST_COLUMNS);
  }

  private static int rowOf(String place) {
    return Integer.parseInt(place.replaceAll("\\D", ""));
  }

  private void addFormula(String range) {
    String corner = range.substring(range.indexOf(':') + 1);
    int last = corner.isEmpty() ? column : Math.max(column, columnOf(corner));
    Arrays.fill(formulaEnds, column, last + 1, corner.isEmpty() ? row : rowOf(corner));
  }

  private void addMerge(String[] corners) {
    if (corners.length == 2 && rowOf(corners[1]) > rowOf(corners[0])) {
      merges.add(new Merge(columnOf(corners[0]), rowOf(corners[0]), rowOf(corners[1])));
    }
  }

  /** Fills in merged cells, and blanks the zeros that stand for formulas never calculated. */
  private Sheet filled() {
    Grid from = sheet.grid();
    var grid = new Grid();
    merges.sort(Comparator.comparingInt(Merge::first));
    // The merges that reach the current row, each with the grid's row that has its value.
    Map<Merge, Integer> open = new HashMap<>();
    for (int at = 0, next = 0; at < from.rows(); at++) {
      int line = from.line(at);
      for (; next < merges.size() && merges.get(next).first <= line; next++) {
        if (merges.get(next).first == line) {
          open.put(merges.get(next), at);
          sheet.lastMerged().put(merges.get(next).column, at);
        }
      }
      open.keySet().removeIf(merge -> merge.last < line);
      for (int each = 0; each < from.width(at); each++) {
        if (zeros.containsKey(each) && zeros.get(each).get(at)) {
          grid.put(each, NumberStyle.UNCOMPUTED);
        } else {
          grid.putFrom(each, from.column(each), at);
        }
      }
      open.forEach((merge, first) -> grid.putFrom(merge.column, from.column(merge.column), first));
      grid.endRow(line);
    }
    return new Sheet(
        grid, sheet.afterBlank(), sheet.lastMerged(), sheet.account(), sheet.warnings());
  }
}
