package org.changebound.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.changebound.study.bound.Bounds;
import org.changebound.study.report.ScoreReport;
import org.changebound.study.result.EstimateTable;
import org.changebound.study.result.Score;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

  @Mixin TrialOptions trialOptions = new TrialOptions();
  @Mixin BudgetOption budgetOption = new BudgetOption();
  @Mixin WorkerOptions workerOptions = new WorkerOptions();

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() {
    int workers = workerOptions.atLeast(1);
    trialOptions.overrides = budgetOption.after(trialOptions.overrides);
    Study study = trialOptions.study(files.size() == 2 ? files.get(0) : null);
    List<Integer> points = trialOptions.points(study);
    Path file = files.get(files.size() - 1);
    EstimateTable estimates = EstimateTable.read(file, study.parameters(), points, study.trials());

    Snapshot found = computeBounds(study.floorsAt(points), workers, progress());
    List<Score> scores = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      Bounds bounds = found.points().get(i).bounds().found();
      scores.addAll(
          Score.of(
              study, points.get(i), bounds, estimates.parameters(), estimates.byPoint().get(i)));
    }
    out().print(json ? ScoreReport.json(study, scores) : ScoreReport.table(study, scores, found));
    out().flush();
    found.requireNoFailedBound();
    return 0;
  }
}
