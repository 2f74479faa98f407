package org.changebound.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.changebound.base.Setting;
import org.changebound.service.BoundService;
import org.changebound.service.Options;
import org.changebound.service.Workers;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.report.ScoreReport;
import org.changebound.study.result.Activity;
import org.changebound.study.result.EstimateTable;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.PointState;
import org.changebound.study.result.Score;
import org.changebound.study.result.Snapshot;
import org.changebound.study.result.TruthCheck;
import org.changebound.study.spec.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "score",
    description = "Measure your estimates for simulated series, beside the floors.",
    footer = "  changebound score examples/small.conf estimates.csv")
final class ScoreCommand extends Subcommand {
  @Parameters(
      arity = "1..2",
      paramLabel = "[STUDY] ESTIMATES",
      hideParamSyntax = true,
      description =
          "The study, as given to simulate; then a CSV file (- for standard input) with the columns point, trial and either changes, with a list in each cell, or any of lambda1.., t1...")
  List<Path> files = new ArrayList<>();

  @Override
  List<Flag> flags() {
    return TrialOptions.flagsAnd(Flag.BUDGET, Flag.CORES, Flag.of(Setting.JSON, "", "Print JSON."));
  }

  @Override
  public Integer call() {
    Options options = options();
    int workers = Workers.count(options, 1);
    Study study =
        TrialOptions.study(files.size() == 2 ? files.get(0) : null, options).measuring(Score.GIVEN);
    List<Integer> points = TrialOptions.points(study, options);
    Path file = files.get(files.size() - 1);
    EstimateTable estimates = EstimateTable.read(file, study, points);
    List<MeasuredPoint> measured;
    try (Estimators offered = TrialOptions.generators(options, study, points)) {
      TruthCheck.require(study, points, estimates, offered);
      measured =
          points.stream().map(point -> Score.measure(study, point, estimates, offered)).toList();
    }
    Study floors = study.floorsAt(points);
    Snapshot found =
        study.hasModel()
            ? BoundService.compute(floors, workers, progress())
            : Snapshot.atRest(floors, PointState.allFresh(floors), Activity.NONE);
    List<Score> scores = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      scores.addAll(Score.of(measured.get(i), found.points().get(i).bounds().found()));
    }
    out()
        .print(
            options.has(Setting.JSON)
                ? ScoreReport.json(study, scores, measured, estimates.warnings())
                : ScoreReport.text(study, scores, measured, found));
    out().flush();
    estimates.warnings().forEach(warning -> progress().say("warning: " + warning));
    found.requireNoFailedBound();
    return 0;
  }
}
