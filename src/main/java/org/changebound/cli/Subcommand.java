package org.changebound.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.service.Options;
import org.changebound.study.monitor.TerminalProgress;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** What every command shares: its streams and its options. */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  /** In the order of the help. */
  List<Flag> flags() {
    return List.of();
  }

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final TerminalProgress progress() {
    return new TerminalProgress(spec.commandLine().getErr(), TerminalProgress.stderrIsTerminal());
  }

  /** The flags that were given, in their order. */
  final Options options() {
    List<Setting.Choice> choices = new ArrayList<>();
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptionsSet()) {
      if (option.userObject() instanceof Setting setting) {
        if (option.arity().max() > 0) {
          option.originalStringValues().forEach(value -> choices.add(setting.of(value)));
        } else if (Boolean.TRUE.equals(option.getValue())) {
          choices.add(setting.on());
        }
      }
    }
    return new Options(choices, Caller.FLAGS);
  }
}
