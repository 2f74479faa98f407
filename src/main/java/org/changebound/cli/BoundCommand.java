package org.changebound.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.changebound.Changebound;
import org.changebound.base.InputException;
import org.changebound.model.Model;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.report.BoundsJson;
import org.changebound.study.report.BoundsReport;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.text.Json;
import org.changebound.text.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "bound",
    description = "Compute the paper's bound and the floors for one model.",
    footer = "  changebound bound --length 80 --alpha 3,6 --beta 0.2")
final class BoundCommand extends Subcommand {
  @Option(
      names = "--length",
      required = true,
      paramLabel = "T",
      description = "The number of samples.")
  int length;

  @Option(
      names = "--alpha",
      required = true,
      split = ",",
      paramLabel = "A",
      description = "The prior shape of each rate: K+1 values for K changes.")
  List<Double> alpha = new ArrayList<>();

  @Option(
      names = "--beta",
      required = true,
      paramLabel = "B",
      description = "The prior inverse scale of every rate.")
  double beta;

  @Option(
      names = "--tau",
      paramLabel = "N",
      description = "The longest step between changes (default: the largest that fits).")
  @Nullable Integer tau;

  @Option(
      names = "--h",
      split = ",",
      paramLabel = "H",
      description = "Print only R(h), for one shift of each change.")
  int @Nullable [] h;

  @Option(
      names = "--bounds",
      split = ",",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description =
          "Of ${COMPLETION-CANDIDATES} (default: all that apply, but certified only for two or more changes).")
  @Nullable List<String> bounds;

  @Option(names = "--json", description = "Print JSON, with mean square errors and full matrices.")
  boolean json;

  @Mixin BudgetOption budgetOption = new BudgetOption();
  @Mixin WorkerOptions workerOptions = new WorkerOptions();

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return BoundRegistry.names().iterator();
    }
  }

  private record OneMatrix(List<String> parameters, double[][] matrix) {}

  /** The run is that which computed the bounds; null for R(h) alone. */
  record Answer(Object json, Report report, @Nullable Snapshot run) {}

  @Override
  public Integer call() {
    Answer answer = answer(progress());
    out().print(json ? Json.pretty(answer.json) : answer.report);
    if (answer.run != null) {
      out().flush();
      answer.run.requireNoFailedBound();
    }
    return 0;
  }

  Answer answer(TerminalProgress progress) {
    Model model = tau == null ? Model.of(length, alpha, beta) : new Model(length, tau, alpha, beta);
    if (h != null) {
      if (bounds != null || budgetOption.budget != null) {
        throw new InputException(
            "--h prints one matrix, R(h), so %s has no use with it. Give one of them."
                .formatted(bounds != null ? "--bounds" : "--certified-budget"));
      }
      double[][] matrix = Changebound.boundAt(model, h);
      return new Answer(
          new OneMatrix(model.parameters(), matrix), BoundsReport.matrix(model, h, matrix), null);
    }
    List<Bound> wanted = BoundRegistry.defaults(model);
    if (bounds != null) {
      wanted =
          BoundRegistry.inOrder(
              bounds.stream().map(String::strip).map(BoundRegistry::parse).toList());
      wanted.forEach(bound -> BoundRegistry.require(bound, model));
    }
    Study study = Study.ofBounds(model, wanted, budgetOption.of(wanted));
    Snapshot run = computeBounds(study, workerOptions.atLeast(1), progress);
    return new Answer(BoundsJson.fields(run, 0), BoundsReport.table(run), run);
  }
}
