package org.changebound.cli;

import java.util.List;
import org.changebound.base.Setting;
import org.changebound.plan.PlanJson;
import org.changebound.plan.PlanReport;
import org.changebound.plan.PlanResult;
import org.changebound.service.Options;
import org.changebound.service.PlanService;
import org.changebound.text.Json;
import picocli.CommandLine.Command;

@Command(
    name = "plan",
    description =
        "Say how well a change between two rates can be timed, and what it takes to do better.",
    footer = "  changebound plan --rates 10,15 --duration 60 --within 0.5")
final class PlanCommand extends Subcommand {
  @Override
  List<Flag> flags() {
    return List.of(
        Flag.of(
                Setting.RATES,
                "BEFORE,AFTER",
                "The counts in one unit of time, before and after the change.")
            .list()
            .required()
            .with(option -> option.hideParamSyntax(true)),
        Flag.of(Setting.DURATION, "T", "How long you watch, in that unit.").required(),
        Flag.of(Setting.BIN, "W", "The width of your bins (default: too fine to matter)."),
        Flag.of(Setting.WITHIN, "D", "The RMSE that you want: says what it takes."),
        Flag.of(
            Setting.PLOT,
            "FILE",
            "Draw the least RMSE against the size of the step, into a .png or .svg file."),
        Flag.of(Setting.SEED, "N", "Of the simulation (default: 1)."),
        Flag.of(Setting.JSON, "", "Print JSON."));
  }

  @Override
  public Integer call() {
    Options options = options();
    PlanResult answer = PlanService.answer(options);
    out()
        .print(
            options.has(Setting.JSON)
                ? Json.pretty(PlanJson.of(answer))
                : PlanReport.text(answer, options.caller()));
    PlanService.draw(options, answer);
    return 0;
  }
}
