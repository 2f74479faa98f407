package org.changebound.table;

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
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }
}
