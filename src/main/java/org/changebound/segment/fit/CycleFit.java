package org.changebound.segment.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Matrices;
import org.changebound.segment.laplace.Season;
import org.changebound.segment.series.Observations;
import org.jspecify.annotations.Nullable;

/**
 * The short cycles of some rows, as a factor on each. Groupings are fitted in turns, each against a
 * moving mean over its period, and each is kept by an F test.
 */
final class CycleFit {
  // The chance of keeping a grouping that is not there: the first of a series, the first of a
  // further period, and a finer one of a period that is kept, where a mistake costs little.
  private static final double FIRST_CHANCE = 2e-5;
  private static final double FURTHER_CHANCE = 1e-3;
  private static final double FINER_CHANCE = 1e-2;
  private static final double SUGGESTIVE_CHANCE = 0.05;
  // With very many groups, unequal noise alone passes the F test, but not at such a ratio.
  private static final double EVOLVING_RATIO = 1.5;
  // The repeats over which a cycle's shape is held fixed: at first, and once it is seen to vary.
  private static final int USUALLY_ALIKE = 12;
  private static final int STILL_ALIKE = 4;
  // A switch of shape counts once it moves some part of the period by this factor, and by more
  // than the noise of few counts would, with a chance of 5e-4.
  private static final double SWITCH_FACTOR = 2;
  private static final double SWITCH_DEVIANCE = 12;
  // A part of a cycle with a lower factor is closed.
  private static final double CLOSED = 0.01;
  private static final int ROUNDS = 3;
  // With more repeats than this, a step biases the cycle's factors too little to matter.
  private static final int MOST_LEAKY_REPEATS = 30;

  private final List<Period> periods;
  private final List<CycleTerm> terms = new ArrayList<>();
  private final List<Period> evolving = new ArrayList<>();
  private final BitSet leftOut = new BitSet();
  private final Map<Integer, Integer> settledRows = new HashMap<>();
  private final double[] factors;
  private final Observations allRows;

  CycleFit(List<Period> periods, Observations data) {
    this.periods = periods;
    allRows = data;
    for (Period period : periods) {
      period.groupings().forEach(grouping -> terms.add(new CycleTerm(period, grouping)));
    }
    factors = new double[data.rows()];
    Arrays.fill(factors, 1);
    // First of all, as the rows of a part that closes would pass for outliers, or the others would.
    periods.stream()
        .filter(period -> !period.isMonthly())
        .forEach(period -> followSwitches(period, data));
    fitAll(data.without(leftOut), null);
  }

  /**
   * A period's rows around each switch of shape, which could follow either shape; and the rows that
   * a switch closes, which would outvote the open rows of their part of the period.
   */
  BitSet rowsLeftOut() {
    return leftOut;
  }

  /** For each row around a switch of shape, the nearest row beyond them on its own side. */
  Map<Integer, Integer> settledRows() {
    return settledRows;
  }

  /** They are 0 at any level, and would pass for counts that scatter too little. */
  BitSet closedRows(Observations data) {
    return closedRows(data, row -> factors[row]);
  }

  private static BitSet closedRows(Observations data, IntToDoubleFunction factor) {
    return IntStream.range(0, data.rows())
        .filter(row -> factor.applyAsDouble(row) < CLOSED && data.counts()[row] == 0)
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  boolean isEmpty() {
    return terms.stream().noneMatch(term -> term.kept);
  }

  /** Of each row, with a mean of 1 over the exposure. */
  double[] factors() {
    return factors;
  }

  List<Cycle> cycles() {
    List<Cycle> cycles =
        new ArrayList<>(periods.stream().filter(this::isKept).map(this::cycle).toList());
    for (int i = 1; i < cycles.size(); i++) {
      List<Cycle> pair = Cycle.apart(cycles.get(i - 1), cycles.get(i));
      cycles.set(i - 1, pair.get(0));
      cycles.set(i, pair.get(1));
    }
    return cycles;
  }

  /** Finishes the fit, on data that may lack outliers that the first one had. */
  void refit(Observations data) {
    if (data.missingRows() > allRows.missingRows()) {
      fitAll(data, null);
    }
    fitBesideSteps(data);
    for (Period period : periods) {
      if (isKept(period) && evolve(period, USUALLY_ALIKE, data)) {
        evolving.add(period);
        evolve(period, STILL_ALIKE, data);
      }
    }
  }

  /**
   * A step leaks into factors that are taken from a moving mean, and the error then reads as steps
   * in every period. So the level is fitted together with the longest period's parts, and the
   * factors are taken against that.
   */
  private void fitBesideSteps(Observations data) {
    CycleTerm longest =
        terms.stream()
            // A month's many parts are dear to fit with the level, so they must be needed.
            .filter(term -> term.period.isMonthly() ? term.kept : term.suggestive || !isEmpty())
            .filter(term -> term.grouping.slot() == term.period.groupings().get(0).slot())
            .max(
                Comparator.<CycleTerm>comparingDouble(term -> term.period.rows())
                    .thenComparing(term -> term.grouping.groups()))
            .orElse(null);
    if (longest != null
        && data.rows() <= MOST_LEAKY_REPEATS * longest.period.rows()
        && data.totalCount() > 0) {
      fitAll(data, level(data, longest));
      // Better factors show the steps better, which at high counts is worth a second turn.
      if (!isEmpty()) {
        fitAll(data, level(data, longest));
      }
    }
  }

  /**
   * With few repeats, fine groups would copy a step into every period, while coarse ones would miss
   * a sharp pattern. The wrong choice shows by needing more steps.
   */
  private SteppedLevel level(Observations data, CycleTerm longest) {
    Season parts =
        Season.ofGroups(longest.grouping.groups(), moment -> longest.groupOf((int) moment));
    SteppedLevel withAll = SteppedLevel.beside(data, factors, parts);
    boolean named = longest.period.named();
    List<CycleTerm> suspects =
        kept(longest.period)
            .filter(term -> named || term.grouping.slot() < longest.grouping.slot())
            .toList();
    if (withAll.steps() == 0 || suspects.isEmpty()) {
      return withAll;
    }
    double[] others = factors.clone();
    suspects.forEach(term -> Arrays.setAll(others, row -> others[row] / term.factorOf(row)));
    SteppedLevel without =
        SteppedLevel.beside(
            data,
            others,
            named ? Season.harmonics(longest.period.rows(), 1, moment -> moment) : parts);
    boolean simpler =
        without.steps() < withAll.steps() || (named && without.steps() == withAll.steps());
    // A smooth level needs no steps where it follows the pattern itself.
    return simpler && (without.rigid() || named) ? without : withAll;
  }

  private void fitAll(Observations data, @Nullable SteppedLevel level) {
    for (int round = 0; round < ROUNDS && (round == 0 || !isEmpty()); round++) {
      for (CycleTerm term : terms) {
        // Shorter cycles were fitted before it, so a month that does not show at once is not there.
        boolean hopeless = round > 0 && term.period.isMonthly() && !term.kept && !term.suggestive;
        if (!hopeless && (!isEmpty() || term.period.showsFirstIn(term.grouping))) {
          fit(term, data, level);
        }
      }
    }
    if (!isEmpty()) {
      // Rows that the fit leaves out count too, or a segment's rate would be that of its open rows.
      double mean =
          Matrices.dot(factors, allRows.exposure(), factors.length) / allRows.totalExposure();
      Arrays.setAll(factors, row -> factors[row] / mean);
    }
  }

  private void fit(CycleTerm term, Observations data, @Nullable SteppedLevel level) {
    GroupContrast contrast = term.contrast(data, factors, level == null ? null : level.rates());
    GroupContrast.Anova anova = contrast.anova();
    boolean coarsest =
        terms.stream()
            .takeWhile(other -> !other.equals(term))
            .noneMatch(other -> other.kept && other.period.equals(term.period));
    double allowed = isKept(term.period) ? FINER_CHANCE : isEmpty() ? FIRST_CHANCE : FURTHER_CHANCE;
    // A flexible level absorbs noise, and the F test would then pass any pattern.
    boolean testable = level == null || level.rigid() || isKept(term.period);
    term.suggestive = anova.chance() < SUGGESTIVE_CHANCE;
    term.kept |=
        (testable && anova.chance() < allowed)
            || (coarsest && term.period.named() && data.totalCount() > 0)
            // Finer groupings shape each day, and leave the days' levels to the first.
            || (coarsest && isKept(term.period));
    if (term.kept) {
      term.adopt(contrast.ratios(), coarsest ? 1 : anova.shrinkage(), factors);
    }
  }

  /** Gives each block of so many repeats a shape of its own, and says whether they need one. */
  private boolean evolve(Period period, int repeats, Observations data) {
    Period.Grouping grouping = period.evolving(data.rows(), repeats).orElse(null);
    if (grouping == null) {
      return false;
    }
    var term = new CycleTerm(period, grouping);
    GroupContrast contrast = term.contrast(data, factors, null);
    GroupContrast.Anova anova = contrast.anova();
    if (anova.ratio() < EVOLVING_RATIO || anova.chance() > FURTHER_CHANCE) {
      return false;
    }
    reshape(term, contrast.ratios(), anova.shrinkage(), data);
    return true;
  }

  /** Gives the rows between the switches of a cycle's shape a shape of their own. */
  private void followSwitches(Period period, Observations data) {
    Period.Grouping parts = period.parts();
    CycleTerm usual =
        terms.stream().filter(each -> each.grouping.equals(parts)).findFirst().orElseThrow();
    usual.assignGroups(data.rows());
    int[] switches = ShapeSwitches.of(isEmpty() ? data : data.times(factors), usual);
    if (switches.length == 0) {
      return;
    }
    Map<Integer, Integer> settled = settledRowsAround(switches, parts.window() / 2);
    var around = new BitSet();
    settled.keySet().forEach(around::set);
    double[] means = usual.meanRatios(data, factors);
    double[] known = new double[factors.length];
    Arrays.setAll(known, row -> factors[row] * means[usual.groupOf(row)]);
    var term = new CycleTerm(period, period.switching(switches));
    GroupContrast contrast = term.contrast(data.without(around), known, null);
    double[] ratios = contrast.ratios();
    double[] deviances = contrast.deviancesFromEarlier(parts.groups());
    // Bonferroni's correction, as each switch is another chance for the noise.
    double leastDeviance = SWITCH_DEVIANCE + 2 * FastMath.log(switches.length);
    boolean large =
        IntStream.range(parts.groups(), ratios.length)
            .filter(group -> deviances[group] > leastDeviance)
            .mapToDouble(group -> ratios[group] / ratios[group - parts.groups()])
            .anyMatch(ratio -> ratio > SWITCH_FACTOR || ratio < 1 / SWITCH_FACTOR);
    if (large && contrast.anova().chance() < FIRST_CHANCE) {
      usual.kept = true;
      usual.adopt(means, 1, factors);
      evolving.add(period);
      reshape(term, ratios, 1, data);
      leftOut.or(around);
      leftOut.or(closedRows(data, term::factorOf));
      settledRows.putAll(settled);
    }
  }

  private static Map<Integer, Integer> settledRowsAround(int[] switches, int reach) {
    Map<Integer, Integer> settled = new HashMap<>();
    for (int first : switches) {
      for (int row = first - reach; row < first + reach; row++) {
        settled.put(row, row < first ? first - reach - 1 : first + reach);
      }
    }
    return settled;
  }

  /** A new shape must not move the level of its block, which is for the steps to do. */
  private void reshape(CycleTerm term, double[] ratios, double trust, Observations data) {
    int parts = term.period.parts().groups();
    double[] was = sums(data, term, parts);
    term.adopt(ratios, trust, factors);
    double[] now = sums(data, term, parts);
    for (int row = 0; row < factors.length; row++) {
      int block = term.groupOf(row) / parts;
      factors[row] *= now[block] > 0 ? was[block] / now[block] : 1;
    }
  }

  private double[] sums(Observations data, CycleTerm evolved, int parts) {
    double[] byBlock = new double[evolved.grouping.groups() / parts];
    for (int row = 0; row < factors.length; row++) {
      byBlock[evolved.groupOf(row) / parts] += factors[row] * data.exposure()[row];
    }
    return byBlock;
  }

  private Stream<CycleTerm> kept(Period period) {
    return terms.stream().filter(term -> term.kept && term.period.equals(period));
  }

  private boolean isKept(Period period) {
    return kept(period).findAny().isPresent();
  }

  private Cycle cycle(Period period) {
    double slot = kept(period).mapToDouble(term -> term.grouping.slot()).min().orElseThrow();
    double[] product = new double[(int) Math.round(period.length() / slot)];
    Arrays.setAll(
        product,
        part ->
            kept(period)
                .mapToDouble(term -> term.factorAt((part + 0.5) * slot))
                .reduce(1, (a, b) -> a * b));
    return Cycle.withMeanOne(period.name(), period.rows(), product, evolving.contains(period));
  }
}
