package org.changebound.plan;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What {@code plan --json} prints. */
public record PlanJson(
    List<Double> rates,
    double duration,
    @Nullable Double bin,
    @Nullable Double within,
    double floorRmse,
    double unbinnedRmse,
    boolean binLimited,
    @Nullable String target,
    @Nullable Double factor,
    @Nullable Double stepUp,
    @Nullable Double stepDown,
    Simulation segment,
    double anywhereRmse) {

  public record Simulation(
      int trials,
      long seed,
      double bin,
      double duration,
      double found,
      double foundLow,
      double foundHigh,
      @Nullable Double error95,
      @Nullable Double error95Low,
      @Nullable Double error95High) {}

  public static PlanJson of(PlanResult answer) {
    PlannedMeasurement measurement = answer.measurement();
    Optional<PrecisionTarget> target = Optional.ofNullable(answer.target());
    PowerSimulation simulation = answer.simulation();
    Optional<PowerSimulation.Estimate> error = Optional.ofNullable(simulation.error95());
    return new PlanJson(
        List.of(measurement.before(), measurement.after()),
        measurement.duration(),
        measurement.bin(),
        measurement.within(),
        answer.floorRmse(),
        answer.unbinnedRmse(),
        answer.isBinLimited(),
        target.map(each -> label(each.status())).orElse(null),
        target.map(PrecisionTarget::factor).orElse(null),
        target.map(PrecisionTarget::rateUp).map(rate -> rate - measurement.before()).orElse(null),
        target.map(PrecisionTarget::rateDown).map(rate -> measurement.before() - rate).orElse(null),
        new Simulation(
            simulation.trials(),
            simulation.seed(),
            simulation.bin(),
            simulation.watched(),
            simulation.found().value(),
            simulation.found().low(),
            simulation.found().high(),
            error.map(PowerSimulation.Estimate::value).orElse(null),
            error.map(PowerSimulation.Estimate::low).orElse(null),
            error.map(PowerSimulation.Estimate::high).orElse(null)),
        answer.anywhereRmse());
  }

  private static String label(PrecisionTarget.Status status) {
    return switch (status) {
      case MET, MET_BY_GUESSING -> "met";
      case REACHABLE -> "reachable";
      case OUT_OF_REACH -> "out-of-reach";
    };
  }
}
