package org.changebound.cli;

import java.nio.file.Path;
import org.changebound.study.report.SimulationCsv;
import org.changebound.study.spec.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description = "Write the series that a study draws, with their true parameters, as CSV.",
    footer = "  changebound simulate examples/small.conf > series.csv")
final class SimulateCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "STUDY",
      description = "A study file or a run directory (default: the paper's study).")
  @Nullable Path source;

  @Mixin TrialOptions trialOptions = new TrialOptions();

  @Option(names = "--trial", paramLabel = "N", description = "Only this trial, counted from 0.")
  @Nullable Long trial;

  @Override
  public Integer call() {
    checkRange("--trial", trial, 0, 1e15);
    Study study = trialOptions.study(source);
    SimulationCsv.write(
        study,
        trialOptions.points(study),
        trial == null ? 0 : trial,
        trial == null ? study.trials() : trial + 1,
        out());
    return 0;
  }
}
