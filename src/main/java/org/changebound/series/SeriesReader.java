package org.changebound.series;

import static org.changebound.base.Setting.OBSERVED;
import static org.changebound.base.Setting.UNOBSERVED;

import org.changebound.base.InputException;
import org.changebound.table.ReadOptions;
import org.changebound.table.Table;

/** Reads a table as one series of counts over time. */
public final class SeriesReader {
  private SeriesReader() {}

  public static CountSeries read(Table table, ReadOptions options) {
    var roles = new ColumnRoles(table, options);
    TableMeaning.Reading reading = new TableMeaning(roles, options).decide();
    if (reading instanceof TableMeaning.Counts counts) {
      if (options.hasAny(OBSERVED, UNOBSERVED)) {
        throw new InputException(
            "--observed and --unobserved are for events, but "
                + table.name()
                + " was read as counts. Add --events, or write NA for the rows that were not observed.");
      }
      return CountRows.of(counts, roles, options);
    }
    if (roles.background != null) {
      throw new InputException(
          "--background-column is for counts, but "
              + table.name()
              + " was read as events. Drop it, or name the counts with --column.");
    }
    return reading instanceof TableMeaning.Events events
        ? EventRows.ofTimes(events.time(), options)
        : EventRows.ofWaits(((TableMeaning.Waits) reading).waits(), options);
  }
}
