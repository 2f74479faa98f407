package org.changebound.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.changebound.base.Setting;
import org.changebound.service.BoundService;
import org.changebound.service.Options;
import org.changebound.service.Workers;
import org.changebound.study.bound.Bounds;
import org.changebound.study.report.ScoreReport;
import org.changebound.study.result.EstimateTable;
import org.changebound.study.result.Score;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Measure your estimates for simulated series against the floors.",
    footer = "  changebound score examples/small.conf estimates.csv")
final class ScoreCommand extends Subcommand {
  @Parameters(
      arity = "1..2",
      paramLabel = "[STUDY] ESTIMATES",
      hideParamSyntax = true,
      description =
          "The study, as given to simulate; then a CSV file (- for standard input) with the columns point, trial and any of lambda1.., t1...")
  List<Path> files = new ArrayList<>();

  @Override
  List<Flag> flags() {
    return TrialOptions.flagsAnd(Flag.BUDGET, Flag.CORES, Flag.of(Setting.JSON, "", "Print JSON."));
  }

  @Override
  public Integer call() {
    Options options = options();
    int workers = Workers.count(options, 1);
    Study study = TrialOptions.study(files.size() == 2 ? files.get(0) : null, options);
    List<Integer> points = TrialOptions.points(study, options);
    Path file = files.get(files.size() - 1);
    EstimateTable estimates = EstimateTable.read(file, study.parameters(), points, study.trials());

    Snapshot found = BoundService.compute(study.floorsAt(points), workers, progress());
    List<Score> scores = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      Bounds bounds = found.points().get(i).bounds().found();
      scores.addAll(
          Score.of(
              study, points.get(i), bounds, estimates.parameters(), estimates.byPoint().get(i)));
    }
    out()
        .print(
            options.has(Setting.JSON)
                ? ScoreReport.json(study, scores)
                : ScoreReport.table(study, scores, found));
    out().flush();
    found.requireNoFailedBound();
    return 0;
  }
}
