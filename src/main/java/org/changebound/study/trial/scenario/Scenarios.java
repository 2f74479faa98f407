package org.changebound.study.trial.scenario;

import java.util.List;

/** Every kind of scenario that a study can have. A remote worker accepts no other. */
public final class Scenarios {
  public static final List<Class<?>> KINDS = List.of(PriorScenario.class);

  private Scenarios() {}
}
