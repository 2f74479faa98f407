package org.changebound.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.changebound.base.Setting;
import picocli.CommandLine.Model.OptionSpec;

/**
 * How the command line offers a setting. Its values stay text, which the services check.
 *
 * @param label stands for the value in the help; empty for a switch
 */
record Flag(
    Setting setting, String label, String description, UnaryOperator<OptionSpec.Builder> extra) {
  static final Flag BUDGET =
      of(
          Setting.CERTIFIED_BUDGET,
          "X",
          "Let the certified floor do up to X times its usual work (default: 1).");
  static final Flag CORES =
      of(Setting.WORKERS, "N", "Tasks to run at once (default: one for each core).");
  static final Flag JARS =
      of(Setting.JAR, "FILE", "A jar, or a directory of classes, with your estimators. Repeatable.")
          .repeatable();
  static final Flag COMMANDS =
      of(
              Setting.ESTIMATOR,
              "NAME=COMMAND",
              "Offers a shell command as an estimator, for a study to list under 'estimators'. Repeatable.")
          .repeatable();

  static final Flag GENERATORS =
      of(
              Setting.GENERATOR,
              "NAME=COMMAND",
              "Offers a shell command that draws series, for a scenario to name as its 'generator'. Repeatable.")
          .repeatable();

  static Flag of(Setting setting, String label, String description) {
    return new Flag(setting, label, description, option -> option);
  }

  Flag repeatable() {
    return with(option -> option.type(List.class).auxiliaryTypes(valueType()));
  }

  /** Repeatable, and with values that may be joined by commas. */
  Flag list() {
    return repeatable().with(option -> option.splitRegex(","));
  }

  Flag with(UnaryOperator<OptionSpec.Builder> more) {
    return new Flag(setting, label, description, option -> more.apply(extra.apply(option)));
  }

  Flag required() {
    return with(option -> option.required(true));
  }

  Flag among(Iterable<String> words) {
    return with(option -> option.completionCandidates(words));
  }

  OptionSpec spec() {
    OptionSpec.Builder option =
        OptionSpec.builder("--" + setting.key()).description(description).type(valueType());
    return extra
        .apply(label.isEmpty() ? option : option.paramLabel(label))
        .userObject(setting)
        .build();
  }

  /** A shell completes a path. */
  private Class<?> valueType() {
    return label.isEmpty() ? boolean.class : label.matches("FILE|DIR") ? Path.class : String.class;
  }
}
