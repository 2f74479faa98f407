package org.changebound.input.table;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.changebound.input.time.TimeFormat;
import org.changebound.input.time.TimestampParts;
import org.jspecify.annotations.Nullable;

/** Tells the cells that hold values from words, without yet knowing their columns. */
public record CellKinds(@Nullable TimeFormat format) {
  /** Without a time format of the user's. */
  public static final CellKinds USUAL = new CellKinds(null);

  public static CellKinds of(ReadOptions options) {
    return new CellKinds(TimeFormat.of(options).orElse(null));
  }

  public Column.Type of(String cell) {
    if (NumberStyle.isMissing(cell)) {
      return Column.Type.EMPTY;
    }
    if (NumberStyle.standsForNumber(cell)) {
      return Column.Type.NUMBER;
    }
    return isTime(cell)
        ? Column.Type.TIME
        : Quantity.parse(cell).isPresent() ? Column.Type.QUANTITY : Column.Type.TEXT;
  }

  public boolean isValue(String cell) {
    return of(cell).isValue();
  }

  boolean isTime(String cell) {
    return TimestampParts.ofCell(cell).isPresent()
        || (format != null && format.parse(cell).isPresent());
  }

  /** The kind of at least half of the cells that are not empty. */
  public static Column.Type usual(Stream<Column.Type> kinds) {
    List<Column.Type> filled = kinds.filter(kind -> kind != Column.Type.EMPTY).toList();
    return Stream.of(Column.Type.values())
        .filter(kind -> 2 * Collections.frequency(filled, kind) >= filled.size())
        .findFirst()
        .orElse(Column.Type.TEXT);
  }
}
