package org.changebound.cli;

import java.util.List;
import org.changebound.base.Setting;
import org.changebound.service.BoundService;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.result.Snapshot;
import org.changebound.text.Json;
import picocli.CommandLine.Command;

@Command(
    name = "bound",
    description = "Compute the paper's bound and the floors for one model.",
    footer = "  changebound bound --length 80 --alpha 3,6 --beta 0.2")
final class BoundCommand extends Subcommand {
  @Override
  List<Flag> flags() {
    return List.of(
        Flag.of(Setting.LENGTH, "T", "The number of samples.").required(),
        Flag.of(Setting.ALPHA, "A", "The prior shape of each rate: K+1 values for K changes.")
            .list()
            .required(),
        Flag.of(Setting.BETA, "B", "The prior inverse scale of every rate.").required(),
        Flag.of(
            Setting.TAU, "N", "The longest step between changes (default: the largest that fits)."),
        Flag.of(Setting.H, "H", "Print only R(h), for one shift of each change.").list(),
        Flag.of(
                Setting.BOUNDS,
                "NAME",
                "Of ${COMPLETION-CANDIDATES} (default: all that apply, but certified only for two or more changes).")
            .list()
            .among(BoundRegistry.names()),
        Flag.of(Setting.JSON, "", "Print JSON, with mean square errors and full matrices."),
        Flag.BUDGET,
        Flag.CORES);
  }

  @Override
  public Integer call() {
    BoundService.Answer answer = BoundService.answer(options(), progress());
    out().print(options().has(Setting.JSON) ? Json.pretty(answer.json()) : answer.report());
    out().flush();
    answer.run().ifPresent(Snapshot::requireNoFailedBound);
    return 0;
  }
}
