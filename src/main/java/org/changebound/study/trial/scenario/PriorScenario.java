package org.changebound.study.trial.scenario;

import java.util.Optional;
import java.util.stream.Collectors;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.estimator.exact.LaneSolver;
import org.changebound.text.Text;

/** The paper's scenario: rates and changes from a model's prior, and Poisson counts. */
public record PriorScenario(Model model) implements Scenario {
  @Override
  public String key() {
    String alpha = model.alpha().stream().map(Text::exact).collect(Collectors.joining(","));
    return model.length() + " " + model.tau() + " " + Text.exact(model.beta()) + " " + alpha;
  }

  @Override
  public int dimension() {
    return model.dimension();
  }

  @Override
  public long steps() {
    return ExactSolver.termCount(model) + 2L * model.length();
  }

  @Override
  public Optional<Model> prior() {
    return Optional.of(model);
  }

  @Override
  public Trials open(TrialRange range, boolean solving, Heartbeat heartbeat) {
    var source = new PriorSampler(model, range.seed(), range.sampling());
    return solving
        ? SolvedTrials.of(
            model, source, range.first(), range.count(), LaneSolver.suits(model), heartbeat)
        : source;
  }
}
