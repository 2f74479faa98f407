package org.changebound.estimate;

import java.util.function.LongUnaryOperator;

/**
 * Counts a solver's steps, and prices them. The certified floor's budget needs such a count; a
 * clock would make results differ between machines. Another count or price moves where that floor
 * stops, so they are fixed, whatever the solvers really do: they are those of a solver that
 * tabulates {@link #TABLE_ENTRIES} values, and takes a library's logarithms past them.
 */
final class Meter {
  private static final double LANE_TERM = 4.2e-9;
  private static final double SCORED_TERM = 5e-9;
  private static final double WEIGHED_TERM = 7e-9;
  private static final double IRREGULAR_TERM = 5e-9;
  private static final double COMPUTED_VALUE = 18e-9;

  // For all segments together.
  static final int TABLE_ENTRIES = 1 << 20;
  // A table is extended for all lanes at once, so their number counts too.
  static final int LANES = 198;
  static final int CACHED_ENTRIES = 1 << 14;
  // What a power costs, in logarithms.
  static final int VALUES_PER_POWER = 4;

  // A solver may leave out the counting that takes time, if nobody will ask.
  final boolean isOn;
  long laneTerms;
  long scoredTerms;
  long weighedTerms;
  // Those that are also past the tables' cached part, or have a shape under 1.
  long irregularTerms;
  // Logarithms and powers, for a table or in place of one.
  long computedValues;

  Meter(boolean isOn) {
    this.isOn = isOn;
  }

  double seconds() {
    if (!isOn) {
      throw new IllegalStateException("only a metered solver counts its work");
    }
    return LANE_TERM * (double) laneTerms
        + SCORED_TERM * (double) scoredTerms
        + IRREGULAR_TERM * (double) irregularTerms
        + WEIGHED_TERM * (double) weighedTerms
        + COMPUTED_VALUE * (double) computedValues;
  }

  /** A table that is paid for, and never built. */
  final class Table {
    private final int limit;
    // The logarithms that the value for a count takes.
    private final LongUnaryOperator price;
    private int length;

    Table(int limit, LongUnaryOperator price) {
      this.limit = isOn ? limit : 0;
      this.price = price;
    }

    /** Pays for extending it to a count, unless that is past its limit. */
    void extend(long count) {
      if (count >= length && count < limit) {
        for (long end = Math.min(count + count / 4 + 64, limit); length < end; length++) {
          computedValues += price.applyAsLong(length);
        }
      }
    }

    boolean holds(long count) {
      return count < length;
    }

    void payFor(long count) {
      if (isOn && count >= length) {
        computedValues += price.applyAsLong(count);
      }
    }
  }
}
