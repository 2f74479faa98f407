package org.changebound.table;

import static org.changebound.base.Setting.DATE_ORDER;
import static org.changebound.base.Setting.DECIMAL;
import static org.changebound.base.Setting.SHEET;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about how a file is written; null where it is left to be found out.
 *
 * @param sheet of a workbook, or the extension of a FITS file
 * @param series whether the data may also run along a row
 */
public record TableOptions(
    @Nullable Character decimalMark,
    @Nullable DateOrder dateOrder,
    @Nullable String sheet,
    boolean series) {
  static TableOptions of(ReadOptions options) {
    return new TableOptions(
        options.value(DECIMAL).map(mark -> mark.equals("comma") ? ',' : '.').orElse(null),
        options
            .value(DATE_ORDER)
            .map(order -> DateOrder.valueOf(order.toUpperCase(Locale.ROOT)))
            .orElse(null),
        options.value(SHEET).orElse(null),
        true);
  }

  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }
}
