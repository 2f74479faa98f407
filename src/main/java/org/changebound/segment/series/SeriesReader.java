package org.changebound.segment.series;

import org.changebound.base.Setting;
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
      if (options.hasAny(Setting.OBSERVED, Setting.UNOBSERVED)) {
        throw options.fault(
            "%s and %s are for events, but %s was read as counts. Add %s, or write NA for the rows that were not observed.",
            Setting.OBSERVED, Setting.UNOBSERVED, table.name(), Setting.EVENTS);
      }
      return CountRows.of(counts, options);
    }
    if (options.hasAny(Setting.BACKGROUND_COLUMN)) {
      throw options.fault(
          "%s is for counts, but %s was read as events. Drop it, or name the counts with %s.",
          Setting.BACKGROUND_COLUMN, table.name(), Setting.COLUMN);
    }
    return meaning instanceof Interpretation.Events events
        ? EventRows.ofTimes(events.time(), options)
        : EventRows.ofWaits(((Interpretation.Waits) meaning).waits(), options);
  }
}
