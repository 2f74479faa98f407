package org.changebound.study.result;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.changebound.base.InputException;
import org.changebound.input.table.Column;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.changebound.text.Text;

/**
 * Refuses a table whose series are another study's, or whose estimates are the truth.
 *
 * <p>No estimator gets a rate to the last digit on every trial. But where changes are clear, an
 * honest one places them all. So exact changes are refused only with further evidence: that a
 * built-in estimator errs on the same trials, or that the table looks like the one {@code simulate}
 * wrote.
 */
public final class TruthCheck {
  // An estimator that is as good as ours would be right each time with a chance of about 2^-15.
  private static final int TELLING_ERRORS = 15;
  // A segment's mean can hit a round rate by chance.
  private static final int TELLING_TRIALS = 10;
  private static final double SAME = 1e-9;

  /** Some parameters of an estimate that stand or fall together, named by their columns. */
  private record Part(String columns, boolean changes, OptionalInt index) {
    /** False also if the estimate leaves them out. */
    boolean isExact(double[] estimate, double[] truth) {
      int rates = truth.length / 2 + 1;
      IntStream indices =
          index.isPresent()
              ? index.stream()
              : changes ? IntStream.range(rates, truth.length) : IntStream.range(0, rates);
      return estimate.length == truth.length
          && indices.allMatch(i -> Math.abs(estimate[i] - truth[i]) <= SAME * truth[i]);
    }
  }

  private final Study study;
  private final EstimateTable table;
  private final Generators generators;

  private TruthCheck(Study study, EstimateTable table, Generators generators) {
    this.study = study;
    this.table = table;
    this.generators = generators;
  }

  public static void require(
      Study study, List<Integer> points, EstimateTable table, Generators generators) {
    new TruthCheck(study, table, generators).check(points);
  }

  private void check(List<Integer> points) {
    Map<Part, List<Integer>> exactAt = new LinkedHashMap<>();
    parts().forEach(part -> exactAt.put(part, new ArrayList<>()));
    for (int point : points) {
      exactParts(point, exactAt.keySet())
          .forEach(part -> requireNonNull(exactAt.get(part)).add(point));
    }
    List<String> copied =
        exactAt.entrySet().stream()
            .filter(each -> !each.getValue().isEmpty())
            .filter(
                each ->
                    isCopied(
                        each.getKey(), each.getValue(), each.getValue().size() == points.size()))
            .map(each -> each.getKey().columns)
            .toList();
    if (!copied.isEmpty()) {
      List<Column> unknown = table.simulated().unknown();
      throw new InputException(
          "%s has the true values in %s, so scoring them would flatter your estimator. Remove what simulate wrote there, and give your estimates those headings.%s"
              .formatted(
                  table.name(),
                  Text.few(copied, name -> name),
                  unknown.isEmpty() ? "" : " Not used: " + Column.titles(unknown) + "."));
    }
  }

  private List<Part> parts() {
    List<Column> columns = table.columns().columns();
    if (table.columns().byParameter()) {
      return study.parameters().stream()
          .flatMap(
              parameter ->
                  columns.stream()
                      .filter(column -> column.isHeaded(parameter.name()))
                      .map(
                          column ->
                              new Part(
                                  column.title(),
                                  parameter.isChange(),
                                  OptionalInt.of(parameter.index()))))
          .toList();
    }
    Map<Boolean, List<Column>> byKind =
        columns.stream()
            .collect(Collectors.partitioningBy(column -> column.isHeaded("changes|t\\d+")));
    return Stream.of(false, true)
        .map(
            changes ->
                new Part(
                    Column.titles(requireNonNull(byKind.get(changes))),
                    changes,
                    OptionalInt.empty()))
        .toList();
  }

  /** Those that are exact on every trial of a point, where there is anything to get wrong. */
  private List<Part> exactParts(int point, Set<Part> parts) {
    List<Part> exact = new ArrayList<>(parts);
    boolean anyChange = false;
    boolean anyCounts = false;
    try (Trials trials =
        study.planAt(point).range(0, study.trials(), generators).open(false, Heartbeat.NONE)) {
      for (long trial = 0; trial < study.trials(); trial++) {
        trials.draw(trial);
        double[] estimate = table.checkedEstimate(point, trial, trials).parameters();
        exact.removeIf(part -> !part.isExact(estimate, trials.truth()));
        anyChange |= trials.changes() > 0;
        anyCounts =
            anyCounts
                || Arrays.stream(trials.truth(), 0, trials.changes() + 1)
                    .anyMatch(rate -> rate > 0);
      }
    }
    return exact.stream()
        .filter(anyChange ? part -> true : part -> !part.changes)
        .filter(anyCounts ? part -> true : Part::changes)
        .toList();
  }

  private boolean isCopied(Part part, List<Integer> points, boolean everywhere) {
    if (!part.changes) {
      return study.hasModel() || study.trials() >= TELLING_TRIALS;
    }
    SimulatedColumns others = table.simulated();
    boolean rival =
        others.unknown().stream()
            .anyMatch(
                column -> others.hasCounts() || column.hasWord("t\\d+|t|hat|est\\w*|changes?"));
    if (everywhere && rival) {
      return true;
    }
    int enough = everywhere && others.hasCounts() ? 1 : TELLING_ERRORS;
    int errors = 0;
    for (int point : points) {
      errors += ourErrors(part, point, enough - errors);
    }
    return errors >= enough;
  }

  /** The trials on which a built-in estimator gets a part wrong, counted up to a limit. */
  private int ourErrors(Part part, int point, int limit) {
    var spec =
        EstimatorSpec.plain(
            study.hasModel() ? EstimatorRegistry.MAP : EstimatorRegistry.LIKELIHOOD, true, true);
    TrialRange range = study.planAt(point).range(0, study.trials(), generators);
    int errors = 0;
    try (Trials trials = range.open(spec.readsPosterior(), Heartbeat.NONE);
        var ours =
            EstimatorRegistry.find(spec.name()).orElseThrow().open(spec, range, Heartbeat.NONE)) {
      for (long trial = 0; trial < study.trials() && errors < limit; trial++) {
        trials.draw(trial);
        errors += part.isExact(ours.estimate(trial, trials).parameters(), trials.truth()) ? 0 : 1;
      }
    }
    return errors;
  }
}
