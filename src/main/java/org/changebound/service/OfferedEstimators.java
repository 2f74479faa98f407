package org.changebound.service;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.changebound.base.Setting;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.estimator.user.PythonCallable;
import org.changebound.study.result.ResultRow;

/**
 * The users' estimators that a request offers. A command comes from here, and never from a study.
 */
public final class OfferedEstimators {
  private static final String NAME = "[A-Za-z][\\w.-]{0,63}";

  private OfferedEstimators() {}

  public static Estimators open(Options options, List<PythonCallable> callables) {
    callables.forEach(callable -> checkName(options, callable.name(), false));
    return new Estimators(
        options.paths(Setting.JAR), commands(options), callables, options.caller());
  }

  public static Map<String, String> commands(Options options) {
    Map<String, String> byName = new LinkedHashMap<>();
    for (String offer : options.texts(Setting.ESTIMATOR)) {
      String[] parts = offer.split("=", 2);
      if (parts.length < 2 || parts[1].isBlank() || !parts[0].matches(NAME)) {
        throw options.fault(
            "%s takes NAME=COMMAND, as in %s, with a name of letters, digits and . _ -, but got '%s'.",
            Setting.ESTIMATOR, Setting.ESTIMATOR.of("mine=python3 mine.py"), offer);
      }
      checkName(options, parts[0], byName.put(parts[0], parts[1]) != null);
    }
    return byName;
  }

  private static void checkName(Options options, String name, boolean repeated) {
    if (!name.matches(NAME)) {
      throw options.fault(
          "%s: a name starts with a letter, and has only letters, digits and . _ -, but got '%s'.",
          Setting.ESTIMATOR, name);
    }
    if (repeated
        || EstimatorRegistry.EXACT.contains(name)
        || name.equals(ResultRow.FLOOR)
        || BoundRegistry.find(name).isPresent()) {
      throw options.fault("%s: the name '%s' is taken. Choose another.", Setting.ESTIMATOR, name);
    }
  }
}
