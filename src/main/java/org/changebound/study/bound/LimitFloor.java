package org.changebound.study.bound;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.limit.TotalScan;
import org.changebound.study.bound.limit.Truncation;
import org.changebound.study.bound.limit.Window;
import org.changebound.study.bound.limit.WindowFamily;
import org.changebound.text.Text;

/**
 * A genie-aided bound: the MMSE of each change, and of the rates on either side of it, when the
 * other changes are given. For one change that is the error of the posterior mean itself.
 */
final class LimitFloor implements Bound {
  // Multiplications for one model: about four seconds of one core.
  private static final double BUDGET = 1.6e10;
  private static final double SECONDS_PER_MULTIPLICATION = 2.5e-10;

  /**
   * A safety margin for the quadrature in u and the other rules; the tests keep their error below
   * it.
   */
  static final double SAFETY = 0.004;

  /** Scans one window's totals, or a part of them. */
  record SumTotals(List<TotalScan> scans) implements BoundTask<double[]> {
    @Override
    public double[] run(Heartbeat heartbeat) {
      List<double[]> rows = scans.stream().map(scan -> scan.run(heartbeat)).toList();
      return rows.size() == 1 ? rows.get(0) : TotalScan.sum(rows);
    }

    @Override
    public String describe() {
      return "the limit floor in a window of "
          + Text.count(scans.get(0).window().length(), "sample");
    }
  }

  private final List<Truncation> truncations;

  /** Uses the first of the truncations that the budget allows, or else the last. */
  LimitFloor(List<Truncation> truncations) {
    this.truncations = truncations;
  }

  @Override
  public String name() {
    return "limit";
  }

  @Override
  public List<Parameter> parameters(Model model) {
    return Parameter.all(model);
  }

  @Override
  public double coreSeconds(Model model) {
    return SECONDS_PER_MULTIPLICATION
        * Math.min(BUDGET, cost(families(model), Truncation.LADDER.get(0)));
  }

  @Override
  public Pending<BoundValue> compute(BoundContext context) {
    List<List<WindowFamily>> families = families(context.model());
    Truncation truncation =
        truncations.stream()
            .filter(each -> cost(families, each) <= BUDGET)
            .findFirst()
            .orElse(truncations.get(truncations.size() - 1));
    List<Window> windows = windows(families, truncation);
    // A lone window is cut up, so that it spreads over the workers too.
    boolean alone = windows.size() == 1;
    Stream<List<TotalScan>> tasks =
        alone
            ? TotalScan.of(windows.get(0), truncation).stream().map(List::of)
            : windows.stream().map(window -> TotalScan.of(window, truncation));
    Pending<List<double[]>> parts =
        context.resumable(alone ? "scan" : "window", tasks.map(SumTotals::new).toList());
    Pending<List<double[]>> errors =
        alone ? parts.map(scans -> List.of(TotalScan.sum(scans))) : parts;
    return errors.map(
        found -> {
          Map<Window, double[]> byWindow =
              IntStream.range(0, windows.size())
                  .boxed()
                  .collect(Collectors.toMap(windows::get, found::get));
          return new BoundValue.Diagonal(
              mse(context.model(), families, truncation, byWindow),
              note(context.model(), truncation));
        });
  }

  /** For each change, the windows that the other changes can leave for it. */
  private static List<List<WindowFamily>> families(Model model) {
    return IntStream.range(0, model.changes())
        .mapToObj(k -> model.tau() == 1 ? List.<WindowFamily>of() : WindowFamily.of(model, k))
        .toList();
  }

  private static List<Window> windows(List<List<WindowFamily>> families, Truncation truncation) {
    return families.stream()
        .flatMap(List::stream)
        .flatMap(family -> family.nodes(truncation))
        .distinct()
        .toList();
  }

  private static double cost(List<List<WindowFamily>> families, Truncation truncation) {
    return windows(families, truncation).stream().mapToDouble(truncation::cost).sum();
  }

  private static double[] mse(
      Model model,
      List<List<WindowFamily>> families,
      Truncation truncation,
      Map<Window, double[]> errors) {
    double[] known = KnownChangesFloor.mse(model);
    double[] mse = Arrays.copyOf(known, model.dimension());
    for (Parameter change : Parameter.changes(model)) {
      int k = change.ordinal();
      IntToDoubleFunction mean =
          error ->
              (1 - SAFETY)
                  * families.get(k).stream()
                      .mapToDouble(
                          family ->
                              family.mean(
                                  truncation, window -> requireNonNull(errors.get(window))[error]))
                      .sum();
      double own = mean.applyAsDouble(0);
      mse[change.index()] = own < Double.MIN_NORMAL ? 0 : own;
      for (int side = 0; side <= 1; side++) {
        Parameter rate = Parameter.rate(k + side);
        mse[rate.index()] =
            Math.max(mse[rate.index()], known[rate.ordinal()] + mean.applyAsDouble(1 + side));
      }
    }
    return mse;
  }

  private static String note(Model model, Truncation truncation) {
    List<String> cuts = new ArrayList<>();
    if (truncation.corridor() < Truncation.LADDER.get(0).corridor()) {
      cuts.add(
          "narrows its corridor to " + Text.exact(truncation.corridor()) + " standard deviations");
    }
    if (model.tau() > truncation.places()) {
      cuts.add("weighs only some of the " + Text.grouped(model.tau()) + " places");
    }
    return cuts.isEmpty()
        ? ""
        : String.join(" and ", cuts) + " to stay within its budget, which can only lower it";
  }
}
