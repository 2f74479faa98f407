package org.changebound.segment.series;

import static org.changebound.base.Setting.BACKGROUND_COLUMN;
import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.OBSERVED;
import static org.changebound.base.Setting.UNOBSERVED;

import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.segment.series.reading.Interpretation;
import org.changebound.segment.series.reading.Readings;

/** Reads a table as one series of counts over time. */
final class SeriesReader {
  private SeriesReader() {}

  static CountSeries read(Table table, ReadOptions options) {
    Interpretation meaning = Readings.choose(table, options);
    if (meaning instanceof Interpretation.Counts counts) {
      if (options.hasAny(OBSERVED, UNOBSERVED)) {
        throw options.fault(
            "%s and %s are for events, but %s was read as counts. Add %s, or write NA for the rows that were not observed.",
            OBSERVED, UNOBSERVED, table.name(), EVENTS);
      }
      return CountRows.of(counts, options);
    }
    if (options.hasAny(BACKGROUND_COLUMN)) {
      throw options.fault(
          "%s is for counts, but %s was read as events. Drop it, or name the counts with %s.",
          BACKGROUND_COLUMN, table.name(), COLUMN);
    }
    return meaning instanceof Interpretation.Events events
        ? EventRows.ofTimes(events.time(), options)
        : EventRows.ofWaits(((Interpretation.Waits) meaning).waits(), options);
  }
}
