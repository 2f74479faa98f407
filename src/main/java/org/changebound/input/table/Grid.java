package org.changebound.input.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Rows of cells as a file has them, each with its line. Empty cells at a row's end are dropped. */
public final class Grid {
  private static final int PAGE_BITS = 14;
  private static final int PAGE = 1 << PAGE_BITS;

  /** A list of ints that grows without being copied. */
  private static final class Ints {
    private final List<int[]> pages = new ArrayList<>();
    private int size;

    void add(int value) {
      if (size % PAGE == 0) {
        pages.add(new int[PAGE]);
      }
      set(size++, value);
    }

    void set(int index, int value) {
      pages.get(index >> PAGE_BITS)[index & (PAGE - 1)] = value;
    }

    int get(int index) {
      return pages.get(index >> PAGE_BITS)[index & (PAGE - 1)];
    }
  }

  private final CellPool pool = new CellPool();
  private final Ints codes = new Ints();
  private final Ints ends = new Ints();
  private final Ints lines = new Ints();

  /** Sets a cell of the row that is being written. */
  public void put(int column, String text) {
    putCode(column, pool.add(text));
  }

  public void put(int column, double number) {
    putCode(column, Double.isFinite(number) ? pool.add(number) : CellPool.EMPTY);
  }

  public void putFrom(int column, Cells cells, int row) {
    double number = cells.number(row);
    putCode(column, Double.isNaN(number) ? pool.add(cells.text(row)) : pool.add(number));
  }

  /** Sets a cell as people and spreadsheets type it, from a stretch of a line. */
  public void putTyped(int column, String line, int from, int to) {
    long whole = CellPool.wholeNumber(line, from, to);
    putCode(
        column,
        whole >= 0 ? pool.add((double) whole) : pool.add(trimmed(line.substring(from, to))));
  }

  public void endRow(int line) {
    ends.add(codes.size);
    lines.add(line);
  }

  private void putCode(int column, int code) {
    int at = start(rows()) + column;
    while (code != CellPool.EMPTY && codes.size <= at) {
      codes.add(CellPool.EMPTY);
    }
    if (at < codes.size) {
      codes.set(at, code);
    }
  }

  public int rows() {
    return ends.size;
  }

  /** The cells that are held, with the empty ones inside rows. */
  public int cells() {
    return codes.size;
  }

  public int line(int row) {
    return lines.get(row);
  }

  public int width(int row) {
    return ends.get(row) - start(row);
  }

  public String text(int row, int column) {
    return pool.text(code(row, column));
  }

  /** NaN unless the cell is held as a number. */
  public double number(int row, int column) {
    return pool.number(code(row, column));
  }

  public List<String> texts(int row) {
    return IntStream.range(0, width(row)).mapToObj(column -> text(row, column)).toList();
  }

  public Cells column(int column) {
    return new Cells(rows(), row -> text(row, column), row -> number(row, column));
  }

  private int start(int row) {
    return row == 0 ? 0 : ends.get(row - 1);
  }

  private int code(int row, int column) {
    return column < width(row) ? codes.get(start(row) + column) : CellPool.EMPTY;
  }

  /**
   * Spreadsheets write no-break spaces, and wrap a cell as ="..." or lead it with ' to keep it
   * text.
   */
  public static String trimmed(String raw) {
    String cell =
        raw.replace('\u00A0', ' ')
            .replace('\u202F', ' ')
            .replace('\u2009', ' ')
            .replace("\u200B", "")
            .strip();
    if (!cell.isEmpty() && cell.charAt(0) >= '\uFF10' && cell.charAt(0) <= '\uFF19') {
      // Japanese and Chinese keyboards type digits at full width.
      return Normalizer.normalize(cell, Normalizer.Form.NFKC);
    }
    if (cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"")) {
      return cell.substring(2, cell.length() - 1);
    }
    return cell.startsWith("'")
        ? cell.substring(1, cell.length() - (cell.length() > 1 && cell.endsWith("'") ? 1 : 0))
        : cell;
  }
}
