package org.changebound.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.result.ResultRow;
import picocli.CommandLine.Option;

/** Where users' estimators are found. A command comes from this flag, and from nowhere else. */
final class EstimatorOptions {
  private static final String NAME = "[A-Za-z][\\w.-]{0,63}";

  @Option(
      names = "--jar",
      paramLabel = "FILE",
      description = "A jar, or a directory of classes, with your estimators. Repeatable.")
  List<Path> jars = new ArrayList<>();

  @Option(
      names = "--estimator",
      paramLabel = "NAME=COMMAND",
      description =
          "Offers a shell command as an estimator, for a study to list under 'estimators'. Repeatable.")
  List<String> commands = new ArrayList<>();

  Estimators estimators() {
    return new Estimators(jars, commands(), List.of(), Caller.FLAGS);
  }

  Map<String, String> commands() {
    Map<String, String> byName = new LinkedHashMap<>();
    for (String flag : commands) {
      String[] parts = flag.split("=", 2);
      if (parts.length < 2 || parts[1].isBlank() || !parts[0].matches(NAME)) {
        throw new InputException(
            "--estimator takes NAME=COMMAND, as in --estimator mine='python3 mine.py', with a name of letters, digits and . _ -, but got '"
                + flag
                + "'.");
      }
      checkName(parts[0], byName.put(parts[0], parts[1]) != null);
    }
    return byName;
  }

  static void checkName(String name, boolean repeated) {
    if (!name.matches(NAME)) {
      throw new InputException(
          "--estimator: a name starts with a letter, and has only letters, digits and . _ -, but got '%s'."
              .formatted(name));
    }
    if (repeated
        || EstimatorRegistry.EXACT.contains(name)
        || name.equals(ResultRow.FLOOR)
        || BoundRegistry.find(name).isPresent()) {
      throw new InputException("--estimator: the name '" + name + "' is taken. Choose another.");
    }
  }
}
