package org.changebound.study.trial.measure;

import java.util.List;

/** Every measure that a study's trials can take. */
public final class MeasureRegistry {
  private static final List<Measure> ALL = List.of(new SquaredError());

  /** What every study takes. It comes first among a study's measures. */
  public static final List<String> DEFAULT = List.of(SquaredError.NAME);

  private MeasureRegistry() {}

  public static Measure named(String name) {
    return ALL.stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
  }
}
