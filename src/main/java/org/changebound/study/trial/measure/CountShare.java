package org.changebound.study.trial.measure;

import org.changebound.study.trial.scenario.Scenario;

/**
 * The law of the reported number of changes less the true one, from -3 to 3. The ends take all
 * beyond them.
 */
final class CountShare implements Measure {
  private static final int REACH = 3;

  @Override
  public String name() {
    return "count-share";
  }

  @Override
  public String title() {
    return "Share with this count error";
  }

  @Override
  public Unit unit() {
    return Unit.SHARE;
  }

  @Override
  public int size(int changes) {
    return 2 * REACH + 1;
  }

  @Override
  public String parameter(int index) {
    return Integer.toString(index - REACH);
  }

  @Override
  public double ideal(int index, Scenario scenario) {
    return index == REACH ? 1 : Double.NaN;
  }

  @Override
  public double value(Comparison trial, int index) {
    if (!trial.hasAllPlaces()) {
      return Double.NaN;
    }
    return Math.max(-REACH, Math.min(REACH, trial.surplus())) == index - REACH ? 1 : 0;
  }
}
