package org.changebound.segment.series.reading;

import java.util.List;
import org.changebound.input.table.Column;
import org.jspecify.annotations.Nullable;

/** What a table was found to be. */
public sealed interface Interpretation {
  /**
   * Counts over time, or running totals if the user said so.
   *
   * @param order null if the rows are taken as they come
   * @param series the column that tells apart the rows of one time, if one does
   */
  record Counts(
      Column values,
      ColumnRoles roles,
      @Nullable TimeOrder order,
      @Nullable Column series,
      List<String> warnings)
      implements Interpretation {}

  record Events(Column time) implements Interpretation {}

  record Waits(Column waits) implements Interpretation {}
}
