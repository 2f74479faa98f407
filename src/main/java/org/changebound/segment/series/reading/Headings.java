package org.changebound.segment.series.reading;

import org.changebound.input.table.Column;

/**
 * What headings hint at, as patterns for {@link Column#hasWord}. A hint never outweighs the cells.
 */
final class Headings {
  static final String INSTANT =
      "time|times|timestamp|ts|date|datetime|epoch|mjd|jd|toa|met|ticks?|yearweek|epiweek|isoweek";
  static final String PERIOD =
      "(year|month|week|day|hour|minute|second|period|bin|frame|t)s?|sec|doy";
  static final String COUNT =
      "counts?|cts|n|num|cases|deaths|events|total|rate\\d?|cpm|cps|increase|hits|visits|requests|errors|per";
  static final String MEAN = "mean|average|avg|rate\\d?|cpm|cps|per";
  static final String TOTAL = "total|cum|cumul|cumulative|cumsum|counter";
  static final String START = "t?start|started|starting|begin|beginning|from";
  static final String END = "t?end|ended|ending|t?stop|finish|to|until";
  static final String WAIT = "waits?|waiting|interarrivals?|inter arrival";

  /** What may stand beside a word for waits, where "patients waiting" names a count. */
  static final String ONLY_WAITS =
      "((" + WAIT + "|times?|photon|event|in|[mnuµ]?s|sec\\w*|min\\w*|h|hours?|days?|ticks?) ?)+";

  static final String GROUP =
      "region|country|state|province|county|location|site|station|group|series|host|instance|sensor|city|district|chr|chrom|chromosome";

  /** Marks: attributes of an event beside its time, such as an energy or a magnitude. */
  static final String MARK =
      "id|pid|tid|uid|channel|chan|pi|pha|energy|mag|magnitude|depth|lat|latitude|lon|long|longitude|status|code|port|zone|offset|ra|dec|age|detector|amplitude|size|bytes|duration";

  private Headings() {}

  static boolean namesTime(Column column) {
    return column.hasWord(INSTANT + "|" + PERIOD)
        && !column.hasWord(COUNT + "|" + WAIT + "|response|dead|live|exposure|width");
  }

  /** "errors" alone counts faults, and is no error bar. */
  static boolean namesErrorBar(Column column) {
    return column.isHeaded("(\\w+ )?(error|err|sigma|unc|uncertainty|std|stderr|sd)\\d?|dt|xax e");
  }
}
