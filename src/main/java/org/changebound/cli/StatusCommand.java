package org.changebound.cli;

import java.nio.file.Path;
import org.changebound.process.Logging;
import org.changebound.study.monitor.Dashboard;
import org.changebound.study.report.RunStatus;
import org.changebound.study.report.StatusText;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.store.RunDirectory;
import org.changebound.study.store.StoredRun;
import org.changebound.text.Json;
import org.changebound.text.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "status",
    description = "Say how far a run has come, live or not.",
    footer = "  changebound status runs/paper")
final class StatusCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The run directory.")
  Path directory;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() {
    Logging.silence();
    // Asked first, so that a run that ends meanwhile is not taken for an interrupted one.
    boolean live = RunDirectory.isLive(directory);
    StoredRun stored = RunDirectory.read(directory);
    Snapshot run = stored.snapshot(live);
    if (json) {
      out().print(Json.pretty(RunStatus.of(run, directory.toString())));
      return 0;
    }
    out().print(StatusText.of(run, directory.toString()));
    if (live && stored.dashboardPort() != 0) {
      out().println("Dashboard: " + Dashboard.address(stored.dashboardPort()));
    } else if (!live && run.state() != RunState.FINISHED) {
      out().println("To resume: " + Text.printable(stored.command()));
    }
    return 0;
  }
}
