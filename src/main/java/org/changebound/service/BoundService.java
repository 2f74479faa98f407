package org.changebound.service;

import java.util.List;
import java.util.Optional;
import org.changebound.Changebound;
import org.changebound.base.Setting;
import org.changebound.model.Model;
import org.changebound.process.Logging;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.engine.Engine;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.report.BoundsJson;
import org.changebound.study.report.BoundsReport;
import org.changebound.study.result.PointState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.text.Report;

/** Answers {@code bound}. */
public final class BoundService {
  /** The run is that which computed the bounds; empty for R(h) alone. */
  public record Answer(Object json, Report report, Optional<Snapshot> run) {}

  private record OneMatrix(List<String> parameters, double[][] matrix) {}

  private BoundService() {}

  public static Answer answer(Options options, TerminalProgress progress) {
    Model model = model(options);
    if (options.has(Setting.H)) {
      return atShifts(options, model);
    }
    List<Bound> wanted =
        options.has(Setting.BOUNDS) ? named(options, model) : BoundRegistry.defaults(model);
    String name = options.caller().name(Setting.CERTIFIED_BUDGET);
    Optional<Double> given = options.number(Setting.CERTIFIED_BUDGET);
    double budget =
        given.map(value -> Study.checkBudget(name, value, wanted)).orElse(Study.USUAL_BUDGET);
    Snapshot run =
        compute(Study.ofBounds(model, wanted, budget), Workers.count(options, 1), progress);
    return new Answer(BoundsJson.fields(run, 0), BoundsReport.table(run), Optional.of(run));
  }

  /** Computes a study's bounds in memory. */
  public static Snapshot compute(Study study, int workers, TerminalProgress progress) {
    Logging.withoutDirectory();
    try (progress) {
      Workers.warnIfLong(progress, study, PointState.allFresh(study), workers);
      return Engine.complete(study, workers, progress::show);
    }
  }

  private static Model model(Options options) {
    options.require(Setting.LENGTH, Setting.ALPHA, Setting.BETA);
    int length = integer(options, Setting.LENGTH, options.text(Setting.LENGTH).orElseThrow());
    List<Double> alpha = options.numbers(Setting.ALPHA);
    double beta = options.number(Setting.BETA).orElseThrow();
    return options
        .text(Setting.TAU)
        .map(tau -> new Model(length, integer(options, Setting.TAU, tau), alpha, beta))
        .orElseGet(() -> Model.of(length, alpha, beta));
  }

  private static List<Bound> named(Options options, Model model) {
    List<Bound> bounds =
        BoundRegistry.inOrder(
            options.items(Setting.BOUNDS).stream()
                .map(String::strip)
                .map(BoundRegistry::parse)
                .toList());
    bounds.forEach(bound -> BoundRegistry.require(bound, model));
    return bounds;
  }

  private static Answer atShifts(Options options, Model model) {
    for (Setting other : List.of(Setting.BOUNDS, Setting.CERTIFIED_BUDGET)) {
      if (options.has(other)) {
        throw options.fault(
            "%s prints one matrix, R(h), so %s has no use with it. Give one of them.",
            Setting.H, other);
      }
    }
    // No worker is needed, but a value that is no number is still refused.
    options.text(Setting.WORKERS).ifPresent(text -> options.wholeOf(Setting.WORKERS, text));
    int[] h =
        options.items(Setting.H).stream()
            .mapToInt(shift -> integer(options, Setting.H, shift))
            .toArray();
    double[][] matrix = Changebound.boundAt(model, h);
    return new Answer(
        new OneMatrix(model.parameters(), matrix),
        BoundsReport.matrix(model, h, matrix),
        Optional.empty());
  }

  /** The model states the real limits. */
  private static int integer(Options options, Setting setting, String text) {
    return options.integerOf(setting, text, Integer.MIN_VALUE, Integer.MAX_VALUE);
  }
}
