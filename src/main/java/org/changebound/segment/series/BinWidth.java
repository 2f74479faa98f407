package org.changebound.segment.series;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.changebound.base.Setting;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.time.Times;
import org.changebound.segment.series.reading.TimeOrder;
import org.changebound.text.Text;

/** Bins of one width, or calendar months, on a file's own clock. */
record BinWidth(Times times, TimeOrder.Grid grid) {
  private static final Pattern WIDTH =
      Pattern.compile("(\\d*\\.?\\d+(?:[eE][-+]?\\d{1,2})?) ?([a-zA-Z]*)");

  /** A named length of time, with the ways to write it. */
  record Unit(String name, double seconds, String spellings) {}

  static final List<Unit> UNITS =
      List.of(
          new Unit("millisecond", 1e-3, "ms"),
          new Unit("second", 1, "[sS]|secs?|seconds?"),
          new Unit("minute", 60, "m|mins?|minutes?"),
          new Unit("hour", 3600, "[hH]|hr|hours?"),
          new Unit("day", Times.DAY, "[dD]|days?"),
          new Unit("week", 7.0 * Times.DAY, "[wW]|weeks?"),
          new Unit("month", Times.YEAR / 12, "M[SE]?|mo|mon|months?"),
          new Unit("year", Times.YEAR, "y|Y[SE]?|yr|years?"));

  static boolean isRows(String text) {
    return text.matches("[1-9]\\d{0,6}");
  }

  static BinWidth parse(String text, Times times, ReadOptions options) {
    Matcher parts = WIDTH.matcher(text);
    double number = parts.matches() ? Double.parseDouble(parts.group(1)) : 0;
    boolean numeric =
        times.spelling() == Times.Spelling.NUMBER || times.spelling() == Times.Spelling.UNIX;
    if (number > 0 && numeric && parts.group(2).isEmpty()) {
      return new BinWidth(times, new TimeOrder.Grid(number / times.unixScale(), false));
    }
    Unit unit =
        UNITS.stream()
            .filter(
                each -> number > 0 && times.isCalendar() && parts.group(2).matches(each.spellings))
            .findFirst()
            .orElse(null);
    boolean months = unit != null && unit.seconds > 7 * Times.DAY;
    double width =
        unit == null
            ? 0
            : months ? number * Math.rint(12 * unit.seconds / Times.YEAR) : number * unit.seconds;
    if (unit == null || (months && width != Math.rint(width))) {
      String wanted =
          times.isCalendar()
              ? "a time such as 30s, 15m, 1h, 1d, 1w, 1mo or 1y"
              : "a width above 0, in the file's own unit";
      throw options.fault("%s must be %s, but is '%s'.", Setting.BIN, wanted, text);
    }
    return new BinWidth(times, new TimeOrder.Grid(width, months));
  }

  /** Such as "day" or "5 minutes". */
  static String name(TimeOrder.Grid grid) {
    double seconds = grid.seconds();
    Unit unit = null;
    for (Unit each : UNITS) {
      double many = seconds / each.seconds;
      unit = many > 0.995 && Math.abs(many - Math.rint(many)) < 0.005 ? each : unit;
    }
    if (unit == null) {
      return Text.brief(seconds) + " seconds";
    }
    long many = Math.round(seconds / unit.seconds);
    return many == 1 ? unit.name : Text.count(many, unit.name);
  }

  /** The usual width, in the times' own unit. */
  double length() {
    return grid.seconds();
  }

  /** The allowance keeps an event at 0.3 in the bin that starts at 3 times 0.1. */
  long binOf(double position) {
    double place =
        (grid.monthly()
                ? (double) times.monthOf(position)
                : isWholeDays() ? times.onWall(position) : position + times.localShift())
            / grid.step();
    return (long) Math.floor(place + 4 * Math.ulp(place));
  }

  double startOf(long bin) {
    return grid.monthly()
        ? times.startOfMonth(bin * (long) grid.step())
        : isWholeDays()
            ? times.fromWall((double) bin * grid.step())
            : (double) bin * grid.step() - times.localShift();
  }

  /** Such bins start at midnight, in summer time too. */
  private boolean isWholeDays() {
    return grid.step() % Times.DAY == 0;
  }
}
