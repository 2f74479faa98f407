package org.changebound.report;

import java.util.List;
import java.util.Optional;
import org.changebound.plan.Answer;
import org.changebound.plan.Question;
import org.changebound.plan.Rehearsal;
import org.changebound.plan.Target;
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

  public static PlanJson of(Answer answer) {
    Question question = answer.question();
    Optional<Target> target = Optional.ofNullable(answer.target());
    Rehearsal rehearsal = answer.rehearsal();
    Optional<Rehearsal.Estimate> error = Optional.ofNullable(rehearsal.error95());
    return new PlanJson(
        List.of(question.before(), question.after()),
        question.duration(),
        question.bin(),
        question.within(),
        answer.floorRmse(),
        answer.unbinnedRmse(),
        answer.isBinLimited(),
        target.map(each -> label(each.status())).orElse(null),
        target.map(Target::factor).orElse(null),
        target.map(Target::rateUp).map(rate -> rate - question.before()).orElse(null),
        target.map(Target::rateDown).map(rate -> question.before() - rate).orElse(null),
        new Simulation(
            rehearsal.trials(),
            rehearsal.seed(),
            rehearsal.bin(),
            rehearsal.watched(),
            rehearsal.found().value(),
            rehearsal.found().low(),
            rehearsal.found().high(),
            error.map(Rehearsal.Estimate::value).orElse(null),
            error.map(Rehearsal.Estimate::low).orElse(null),
            error.map(Rehearsal.Estimate::high).orElse(null)),
        answer.anywhereRmse());
  }

  private static String label(Target.Status status) {
    return switch (status) {
      case MET, MET_BY_GUESSING -> "met";
      case REACHABLE -> "reachable";
      case OUT_OF_REACH -> "out-of-reach";
    };
  }
}
