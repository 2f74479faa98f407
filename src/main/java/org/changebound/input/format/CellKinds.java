package org.changebound.input.format;

import org.changebound.input.table.NumberStyle;
import org.changebound.input.table.Quantity;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.time.TimeFormat;
import org.changebound.input.time.TimestampParts;
import org.jspecify.annotations.Nullable;

/** Tells the cells that hold values from words, without yet knowing their columns. */
record CellKinds(@Nullable TimeFormat format) {
  enum Kind {
    MISSING,
    NUMBER,
    /** A number with a unit, such as "18 req/m". A title such as "100 rows" looks the same. */
    QUANTITY,
    TIME,
    WORDS
  }

  static CellKinds of(ReadOptions options) {
    return new CellKinds(TimeFormat.of(options).orElse(null));
  }

  Kind of(String cell) {
    if (NumberStyle.isMissing(cell)) {
      return Kind.MISSING;
    }
    if (NumberStyle.standsForNumber(cell)) {
      return Kind.NUMBER;
    }
    if (TimestampParts.ofCell(cell).isPresent()
        || (format != null && format.parse(cell).isPresent())) {
      return Kind.TIME;
    }
    return Quantity.parse(cell).isPresent() ? Kind.QUANTITY : Kind.WORDS;
  }

  boolean isValue(String cell) {
    Kind kind = of(cell);
    return kind == Kind.NUMBER || kind == Kind.TIME;
  }
}
