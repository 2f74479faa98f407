package org.changebound.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.changebound.base.Setting;
import org.changebound.service.Options;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.report.SimulationCsv;
import org.changebound.study.spec.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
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

  @Override
  List<Flag> flags() {
    return TrialOptions.flagsAnd(Flag.of(Setting.TRIAL, "N", "Only this trial, counted from 0."));
  }

  @Override
  public Integer call() {
    Options options = options();
    Optional<Long> trial =
        options
            .text(Setting.TRIAL)
            .map(
                text ->
                    options.within(Setting.TRIAL, options.wholeOf(Setting.TRIAL, text), 0, 1e15));
    Study study = TrialOptions.study(source, options);
    long end = trial.map(only -> only + 1).orElse(study.trials());
    List<Integer> points = TrialOptions.points(study, options);
    try (Estimators offered = TrialOptions.generators(options, study, points)) {
      SimulationCsv.write(study, points, trial.orElse(0L), end, offered, out());
    }
    return 0;
  }
}
