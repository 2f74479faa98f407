package org.changebound.cli;

import java.nio.file.Path;
import org.changebound.process.Logging;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.report.RunOutputs;
import org.changebound.study.report.RunTable;
import org.changebound.study.report.Selection;
import org.changebound.study.store.RunDirectory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Print a run's table, and rebuild its results, figures and report.html.",
    footer = "  changebound report runs/paper")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The run directory, live or not.")
  Path directory;

  @Override
  public Integer call() {
    Logging.silence();
    TerminalProgress messages = progress();
    RunDirectory.rewriteOutputs(
        directory,
        (stored, run) -> {
          RunOutputs.write(directory, Selection.ofAll(run), stored.command())
              .ifPresent(messages::say);
          out().print(RunTable.of(run, directory.toString()));
        });
    out().flush();
    messages.say("Results, figure and report.html are in " + directory + ".");
    return 0;
  }
}
