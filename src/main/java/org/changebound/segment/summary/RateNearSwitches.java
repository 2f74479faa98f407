package org.changebound.segment.summary;

import java.util.Map;

/**
 * A fit whose rows around a switch of a cycle's shape take the level of their own side. Those rows
 * are left out of the search, so the switch's step may land a few rows from the switch itself. The
 * rows between would otherwise have one side's shape at the other's level, which shows as a spike.
 *
 * @param settledRows for each row that was left out, the nearest kept one on its side of the switch
 */
record RateNearSwitches(FittedRate fit, Map<Integer, Integer> settledRows) implements FittedRate {
  @Override
  public Point at(int row) {
    Point own = fit.at(row);
    Integer settledRow = settledRows.get(row);
    if (settledRow == null) {
      return own;
    }
    Point settled = fit.at(settledRow);
    if (own.rate() == 0 || settled.rate() == 0) {
      // No factor leads to or from a level of 0.
      return own;
    }
    double scale = own.background() * own.cycle() / (settled.background() * settled.cycle());
    double rate = scale * settled.rate();
    // The cycle takes up the difference, so that the level still moves only at the changes.
    return new Point(
        rate,
        scale * settled.low(),
        scale * settled.high(),
        own.background(),
        own.cycle() * rate / own.rate());
  }

  @Override
  public double rate(int row) {
    return settledRows.containsKey(row) ? at(row).rate() : fit.rate(row);
  }
}
