package org.changebound.study.trial.scenario;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.Optional;
import java.util.stream.Collectors;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.estimator.exact.LaneSolver;
import org.changebound.study.estimator.exact.PlaceSolver;
import org.changebound.text.Text;

/** The paper's scenario: rates and changes from a model's prior, and Poisson counts. */
@JsonTypeName("model")
public record PriorScenario(Model model) implements Scenario {
  @Override
  public String key() {
    String alpha = model.alpha().stream().map(Text::exact).collect(Collectors.joining(","));
    return model.length() + " " + model.tau() + " " + Text.exact(model.beta()) + " " + alpha;
  }

  @Override
  public Optional<Shape> shape() {
    return Optional.of(new Shape(model.length(), model.changes()));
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
  public Optional<String> whyNoBest() {
    return Optional.empty();
  }

  @Override
  public PlaceSolver placeSolver(long expectedSeries, Heartbeat heartbeat) {
    return PlaceSolver.of(model, expectedSeries, heartbeat);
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
