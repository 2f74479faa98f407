package org.changebound.service;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.changebound.base.Setting;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.estimator.user.Program;
import org.changebound.study.estimator.user.PythonCallable;
import org.changebound.study.estimator.user.ShellCommand;
import org.changebound.study.spec.Study;

/**
 * The users' estimators and generators that a request offers. A command comes from here, and never
 * from a study.
 */
public final class OfferedEstimators {
  private static final String NAME = "[A-Za-z][\\w.-]{0,63}";

  private OfferedEstimators() {}

  public static Estimators open(Options options, List<PythonCallable> callables) {
    List<Program> programs = new ArrayList<>(callables);
    programs.addAll(commands(options, Program.Role.ESTIMATOR));
    programs.addAll(commands(options, Program.Role.GENERATOR));
    Set<String> seen = new HashSet<>();
    programs.forEach(program -> checkName(options, program, !seen.add(program.subject())));
    return new Estimators(options.paths(Setting.JAR), programs, options.caller());
  }

  private static List<Program> commands(Options options, Program.Role role) {
    Setting setting = settingOf(role);
    List<Program> commands = new ArrayList<>();
    for (String offer : options.texts(setting)) {
      String[] parts = offer.split("=", 2);
      if (parts.length < 2 || parts[1].isBlank() || !parts[0].matches(NAME)) {
        throw options.fault(
            "%s takes NAME=COMMAND, as in %s, with a name of letters, digits and . _ -, but got '%s'.",
            setting, setting.of("mine=python3 mine.py"), offer);
      }
      commands.add(new ShellCommand(role, parts[0], parts[1]));
    }
    return commands;
  }

  private static void checkName(Options options, Program program, boolean repeated) {
    String name = program.name();
    Setting setting = settingOf(program.role());
    if (!name.matches(NAME)) {
      throw options.fault(
          "%s: a name starts with a letter, and has only letters, digits and . _ -, but got '%s'.",
          setting, name);
    }
    if (repeated
        || (setting == Setting.ESTIMATOR
            && (EstimatorRegistry.EXACT.contains(name) || Study.isTakenByABound(name)))) {
      throw options.fault("%s: the name '%s' is taken. Choose another.", setting, name);
    }
  }

  private static Setting settingOf(Program.Role role) {
    return role == Program.Role.ESTIMATOR ? Setting.ESTIMATOR : Setting.GENERATOR;
  }
}
