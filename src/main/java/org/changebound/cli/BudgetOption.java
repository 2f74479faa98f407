package org.changebound.cli;

import java.util.List;
import java.util.stream.Stream;
import org.changebound.study.bound.Bound;
import org.changebound.study.spec.Study;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How much work the certified floor may do. */
final class BudgetOption {
  @Option(
      names = "--certified-budget",
      paramLabel = "X",
      description = "Let the certified floor do up to X times its usual work (default: 1).")
  @Nullable Double budget;

  double of(List<Bound> bounds) {
    return budget == null
        ? Study.USUAL_BUDGET
        : Study.checkBudget("certified-budget", budget, bounds);
  }

  /** A study's overrides, with this flag as one more. */
  List<String> after(List<String> overrides) {
    return Stream.concat(
            overrides.stream(),
            Stream.ofNullable(budget).map(given -> "certified-budget=" + Text.exact(given)))
        .toList();
  }
}
