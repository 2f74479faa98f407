package org.changebound.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.plan.PlanFigure;
import org.changebound.plan.PlanJson;
import org.changebound.plan.PlanReport;
import org.changebound.plan.PlanResult;
import org.changebound.plan.PlannedMeasurement;
import org.changebound.plot.FigureFile;
import org.changebound.text.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "plan",
    description =
        "Say how well a change between two rates can be timed, and what it takes to do better.",
    footer = "  changebound plan --rates 10,15 --duration 60 --within 0.5")
final class PlanCommand extends Subcommand {
  @Option(
      names = "--rates",
      required = true,
      split = ",",
      paramLabel = "BEFORE,AFTER",
      hideParamSyntax = true,
      description = "The counts in one unit of time, before and after the change.")
  List<Double> rates = new ArrayList<>();

  @Option(
      names = "--duration",
      required = true,
      paramLabel = "T",
      description = "How long you watch, in that unit.")
  double duration;

  @Option(
      names = "--bin",
      paramLabel = "W",
      description = "The width of your bins (default: too fine to matter).")
  @Nullable Double bin;

  @Option(
      names = "--within",
      paramLabel = "D",
      description = "The RMSE that you want: says what it takes.")
  @Nullable Double within;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw the least RMSE against the size of the step, into a .png or .svg file.")
  @Nullable Path plot;

  @Option(names = "--seed", paramLabel = "N", description = "Of the simulation (default: 1).")
  long seed = 1;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() {
    PlanResult answer = answer();
    out().print(json ? Json.pretty(PlanJson.of(answer)) : PlanReport.text(answer, Caller.FLAGS));
    draw(answer);
    return 0;
  }

  PlanResult answer() {
    if (rates.size() != 2) {
      throw new InputException(
          "--rates takes two numbers, before and after the change, as in --rates 10,15, but got "
              + rates.size()
              + ". Write decimals with a point.");
    }
    var question =
        new PlannedMeasurement(rates.get(0), rates.get(1), duration, bin, within)
            .checked(Caller.FLAGS);
    if (plot != null) {
      FigureFile.checkName(plot, Caller.FLAGS);
    }
    checkOutput("--plot", plot);
    return PlanResult.to(question, seed);
  }

  void draw(PlanResult answer) {
    if (plot != null) {
      FigureFile.write(plot, PlanFigure.of(answer));
    }
  }
}
