package org.changebound.input.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.changebound.base.InputException;
import org.changebound.input.table.Field;
import org.changebound.input.table.Grid;
import org.changebound.text.Text;

/** Gathers JSON items as rows: a scalar is one cell, an array has places, and an object keys. */
final class JsonRows {
  // A row is as wide as its last key's place, so keys that are ever new would fill memory.
  private static final int MOST_EMPTY_PER_CELL = 50;
  private static final int FEW_CELLS = 1_000_000;

  /** Reads from a parser that stands at a value, and leaves it at that value's end. */
  interface Step {
    void take(JsonParser parser) throws IOException;
  }

  private final FileContent content;
  private final Grid grid = new Grid();
  private final Map<String, Integer> keys = new LinkedHashMap<>();
  private long filled;
  private int width;

  JsonRows(FileContent content) {
    this.content = content;
  }

  int size() {
    return grid.rows();
  }

  Grid grid() {
    return grid;
  }

  /** Each member of an array or object. The key of one is its cell "index". */
  void addMembers(JsonParser parser) throws IOException {
    boolean keyed = parser.currentToken() == JsonToken.START_OBJECT;
    while (JsonOutline.nextMember(parser)) {
      if (keyed) {
        grid.put(column("index"), parser.currentName());
        flatten(parser, parser.currentToken() == JsonToken.START_OBJECT ? "" : "value");
        endRow();
      } else {
        add(parser);
      }
    }
  }

  void add(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      flatten(parser, "");
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      for (int column = 0; JsonOutline.nextMember(parser); column++) {
        put(parser, column);
      }
    } else {
      put(parser, 0);
    }
    endRow();
  }

  void endRow() {
    grid.endRow(grid.rows() + 1);
    content.checkProgress(grid.rows());
    if (grid.cells() > FEW_CELLS + MOST_EMPTY_PER_CELL * filled) {
      throw new InputException(
          "%s, item %s: the items have had %s so far, and share few of them, so they make no table. Keep only the keys of the time and the count."
              .formatted(content.name(), grid.rows(), Text.count(keys.size(), "key")));
    }
  }

  private int column(String key) {
    int column = keys.computeIfAbsent(key, added -> keys.size());
    width = Math.max(width, column + 1);
    return column;
  }

  private void flatten(JsonParser parser, String path) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      while (JsonOutline.nextMember(parser)) {
        flatten(parser, path.isEmpty() ? parser.currentName() : path + "." + parser.currentName());
      }
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      parser.skipChildren();
    } else {
      put(parser, column(path));
    }
  }

  private void put(JsonParser parser, int column) throws IOException {
    if (parser.currentToken().isStructStart()) {
      throw new InputException(
          "%s, item %s: it is nested too deeply. Write the counts as one array, such as [4, 5, null, 1]."
              .formatted(content.name(), grid.rows() + 1));
    }
    filled++;
    width = Math.max(width, column + 1);
    putScalar(parser, grid, column);
  }

  static void putScalar(JsonParser parser, Grid grid, int column) throws IOException {
    // A number such as 17.0 keeps its spelling, as it may be a label.
    if (parser.currentToken() == JsonToken.VALUE_NUMBER_FLOAT
        && parser.getDoubleValue() % 1 != 0
        && Double.isFinite(parser.getDoubleValue())) {
      grid.put(column, parser.getDoubleValue());
    } else {
      String text = parser.getText();
      grid.putTyped(column, text, 0, text.length());
    }
  }

  /** Columns that have no key get the given headings. */
  List<Field> fields(List<String> headings) {
    List<String> names = keys.isEmpty() ? headings : List.copyOf(keys.keySet());
    return new AbstractList<>() {
      @Override
      public Field get(int column) {
        return new Field(column < names.size() ? names.get(column) : "", grid.column(column));
      }

      @Override
      public int size() {
        return Math.max(width, names.size());
      }
    };
  }
}
