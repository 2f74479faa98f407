package org.changebound.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.changebound.base.Setting;
import org.changebound.plot.FigureFile;
import org.changebound.process.Logging;
import org.changebound.service.Options;
import org.changebound.service.ReportService;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.report.RunFigure;
import org.changebound.study.report.RunOutputs;
import org.changebound.study.report.RunTable;
import org.changebound.study.report.Selection;
import org.changebound.study.store.RunDirectory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description =
        "Print a run's table and rebuild its files, or make a table or a figure for a paper.",
    footer = {
      "  changebound report runs/paper",
      "  changebound report runs/mine --measure f1 --curves mine,pelt --table latex --plot f1.svg"
    })
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The run directory, live or not.")
  Path directory;

  @Override
  List<Flag> flags() {
    return List.of(
        Flag.of(
                Setting.TABLE,
                "FORMAT",
                "Print a table for a paper, with standard errors: latex or markdown.")
            .among(ReportService.TABLES),
        Flag.of(Setting.PLOT, "FILE", "Draw the figure in this .png or .svg file."),
        Flag.of(
                Setting.CURVES,
                "NAMES",
                "Show only these estimators, and floor, best or bounds, in that table and the figure.")
            .repeatable(),
        Flag.of(
                Setting.MEASURE,
                "NAMES",
                "And only these measures, such as f1, 'hits t2' or 'rmse lambda1'.")
            .repeatable(),
        Flag.of(Setting.TITLE, "TEXT", "Their title (default: the study's name)."),
        Flag.of(
                Setting.STYLE,
                "STYLE",
                "For a grid of two swept keys: curves or heat-map (default: both).")
            .among(List.of(Selection.CURVES, Selection.HEAT_MAP)));
  }

  @Override
  public Integer call() {
    Logging.silence();
    Options options = options();
    ReportService.check(options);
    if (options.has(Setting.TABLE) || options.has(Setting.PLOT)) {
      forAPaper(options);
    } else {
      rebuild(options);
    }
    return 0;
  }

  /** It leaves the directory as it is. */
  private void forAPaper(Options options) {
    boolean live = RunDirectory.isLive(directory);
    Selection selection =
        ReportService.selection(RunDirectory.read(directory).snapshot(live), options);
    Optional<String> tables =
        options.text(Setting.TABLE).map(language -> ReportService.tables(selection, language));
    options.path(Setting.PLOT).ifPresent(file -> FigureFile.write(file, RunFigure.of(selection)));
    tables.ifPresent(out()::print);
  }

  private void rebuild(Options options) {
    TerminalProgress messages = progress();
    RunDirectory.rewriteOutputs(
        directory,
        (stored, run) -> {
          RunOutputs.write(directory, ReportService.selection(run, options), stored.command())
              .ifPresent(messages::say);
          out().print(RunTable.of(run, directory.toString()));
        });
    out().flush();
    messages.say("Results, figure and report.html are in " + directory + ".");
  }
}
