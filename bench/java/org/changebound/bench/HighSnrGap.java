package org.changebound.bench;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.spec.Study;

/**
 * The least RMSE over the floors where errors are rare. A study's trials would be too few here, so
 * the least RMSE is the certified floor's own estimate, from a far larger budget.
 */
final class HighSnrGap {
  private static final Bound CERTIFIED = BoundRegistry.parse("certified");
  private static final double LARGE_BUDGET = 30;

  private record Case(String title, Model model) {}

  private HighSnrGap() {}

  static void run() {
    List<Case> cases =
        List.of(
            rising(1, 15),
            rising(1, 20),
            rising(1, 25),
            rising(1, 30),
            rising(3, 10),
            rising(3, 15),
            rising(3, 20),
            alternating(3, 10),
            alternating(3, 15),
            alternating(3, 20),
            alternating(10, 10),
            alternating(10, 15));
    Timing.onEveryCore(cases, HighSnrGap::measure).forEach(lines -> Timing.say("%s", lines));
  }

  /** As a study's snr-db makes it. */
  private static Case rising(int changes, int decibels) {
    List<Double> alpha =
        DoubleStream.iterate(3, shape -> shape * step(decibels))
            .limit(changes + 1)
            .boxed()
            .toList();
    return new Case("K = " + changes + ", rising by " + decibels + " dB", Model.of(80, alpha, 0.2));
  }

  private static Case alternating(int changes, int decibels) {
    List<Double> alpha =
        IntStream.rangeClosed(0, changes)
            .mapToObj(k -> k % 2 == 0 ? 3 : 3 * step(decibels))
            .toList();
    return new Case(
        "K = " + changes + ", up and down by " + decibels + " dB",
        Model.of(20 * Math.max(changes, 4), alpha, 0.2));
  }

  private static double step(int decibels) {
    return 1 + StrictMath.pow(10, decibels / 20.0);
  }

  private static String measure(Case each) {
    Model model = each.model;
    Bounds usual =
        FloorGap.floors(
            model, BoundRegistry.ALL.stream().filter(Bound::isFloor).toList(), Study.USUAL_BUDGET);
    BoundValue.Statistical longer =
        FloorGap.floors(model, List.of(CERTIFIED), LARGE_BUDGET / Math.max(1, model.changes() / 3))
            .first(BoundValue.Statistical.class)
            .orElseThrow();
    return Parameter.all(model).stream()
        .map(parameter -> line(parameter, usual, longer.certificate(parameter).orElseThrow()))
        .collect(Collectors.joining("\n", each.title + "\n", ""));
  }

  private static String line(Parameter parameter, Bounds usual, Certificate longer) {
    if (!longer.hasSeenErrors()) {
      return "  " + parameter.name() + ": no error was seen";
    }
    double least = Math.sqrt(longer.estimate());
    return String.format(
        Locale.ROOT,
        "  %-8s least RMSE %.3g ±%.1f%%%s; over the proven floors %.3f, over certified %.3f, over certified at length %.3f",
        parameter.name(),
        least,
        100 * longer.standardError() / longer.estimate(),
        longer.fewErrors() ? " (too few errors)" : "",
        least / Math.sqrt(FloorGap.provenFloor(usual, parameter)),
        least / Math.sqrt(usual.mse(CERTIFIED, parameter).orElseThrow()),
        1 + longer.gap());
  }
}
