package org.changebound.study.result;

/**
 * What a run keeps of its own course. It differs from run to run, so no result holds any of it.
 *
 * @param workDone the last share that was forecast; NaN if there was none
 */
public record History(Cost cost, EventLog events, double workDone) {
  public static final History NONE = new History(Cost.NONE, EventLog.EMPTY, Double.NaN);

  public History with(Event event) {
    return new History(cost, events.with(event), workDone);
  }
}
