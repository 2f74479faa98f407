package org.changebound.study.trial;

/**
 * When a point may stop before its last trial: once every interval is narrow enough, and none lies
 * under its floor.
 *
 * @param precision the greatest relative half-width
 * @param floors on each parameter's mean square error; 0 where none is known
 */
public record StoppingRule(double precision, double[] floors) {
  public boolean isMetBy(Tally tally, TrialPlan plan) {
    return tally.isPrecise(plan, precision) && !tally.liesUnder(plan, floors);
  }
}
