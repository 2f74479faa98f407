package org.changebound.study.result;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.PairedValue;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.scenario.Scenario;

/**
 * The measures of one point. Methods are counted as columns: the estimators, and then the best
 * possible.
 *
 * @param stopped the methods whose trials a failure has ended
 */
public record MeasuredPoint(
    Study study,
    int point,
    Tally tally,
    Map<Key, MeasuredValue> byKey,
    Map<Key, PairedValue> pairs,
    Set<Integer> stopped) {
  public record Key(int column, Measure measure, int index) {}

  public static MeasuredPoint of(Study study, int point, Tally tally) {
    TrialPlan plan = study.planAt(point);
    Map<Key, MeasuredValue> byKey = new LinkedHashMap<>();
    Map<Key, PairedValue> pairs = new LinkedHashMap<>();
    for (Track track : plan.tracks()) {
      int column = track.method();
      if (track.versus() == null) {
        MeasuredValue.of(plan, column, tally.of(track), plan.measures().measures())
            .forEach(each -> byKey.put(new Key(column, each.measure(), each.index()), each));
      } else {
        PairedValue.of(plan, column, tally.of(track))
            .forEach(each -> pairs.put(new Key(column, each.measure(), each.index()), each));
      }
    }
    return new MeasuredPoint(study, point, tally, byKey, pairs, new HashSet<>());
  }

  public static MeasuredPoint of(Snapshot run, int point) {
    TrialProgress trials = run.points().get(point).trials();
    MeasuredPoint measured = of(run.study(), point, trials.total());
    // The trial that stopped an estimator is not among those counted, so its share would be false.
    for (Track track : trials.tracks().keySet()) {
      if (Stream.concat(Stream.of(track), track.members().stream())
          .anyMatch(each -> trials.of(each).fault() != null)) {
        var key = new Key(track.method(), MeasureRegistry.FAILURES, 0);
        if (track.versus() == null) {
          measured.byKey.remove(key);
          measured.stopped.add(track.method());
        } else {
          measured.pairs.remove(key);
        }
      }
    }
    return measured;
  }

  public static Stream<MeasuredPoint> all(Snapshot run) {
    return IntStream.range(0, run.points().size()).mapToObj(point -> of(run, point));
  }

  /** Whether a study's tables need more than the RMSEs of results.csv. */
  public static boolean areShown(Study study, Stream<Tally> tallies) {
    return !study.measures().names().isEmpty()
        || study.measures().reference() != null
        || tallies.anyMatch(
            tally ->
                IntStream.range(0, study.estimators().size())
                    .anyMatch(
                        column ->
                            tally.of(column).miscounted() > 0
                                || tally.of(column).failed().trials() > 0));
  }

  public static boolean areShown(Snapshot run) {
    return areShown(run.study(), run.points().stream().map(state -> state.trials().total()));
  }

  public int bestColumn() {
    return study.estimators().size();
  }

  /** The name in a file, beside which its options stand. */
  public String method(int column) {
    return column == bestColumn() ? study.bestName() : study.estimators().get(column).label();
  }

  public Map<String, Object> options(int column) {
    return column == bestColumn() ? Map.of() : study.estimators().get(column).options();
  }

  /** By method, and then by measure. */
  public Collection<MeasuredValue> values() {
    return byKey.values();
  }

  public Optional<MeasuredValue> find(int column, Measure measure, int index) {
    return Optional.ofNullable(byKey.get(new Key(column, measure, index)));
  }

  public Optional<PairedValue> pair(int column, Measure measure, int index) {
    return Optional.ofNullable(pairs.get(new Key(column, measure, index)));
  }

  /** The true number of changes; for a generator, the most that were measured. */
  public int changes() {
    return study
        .scenario(point)
        .shape()
        .map(Scenario.Shape::changes)
        .orElseGet(
            () ->
                byKey.keySet().stream()
                    .filter(key -> key.measure instanceof ChangeMeasure)
                    .mapToInt(key -> key.index + 1)
                    .max()
                    .orElse(0));
  }

  /** Whether it leaves some trials out, and so cannot be compared with one that does not. */
  public boolean isConditional(MeasuredValue value) {
    return value.found().trials() < tally.of(value.column()).trials();
  }

  /** The chance that a trial counts for a value which leaves some out. */
  public double shareCounted(MeasuredValue value) {
    TrackSums sums = tally.of(value.column());
    return MeasuredValue.isFromErrorMatrix(sums, value.measure())
        ? 1 - sums.shareFailed()
        : sums.of(value.measure().name()).weight(value.index()) / (double) sums.trials();
  }

  /** The same for a pair. */
  public double shareCounted(PairedValue pair) {
    TrackSums sums = tally.of(new Track(pair.column(), study.measures().reference()));
    return sums.of(pair.measure().name()).weight(pair.index()) / (double) sums.trials();
  }

  /** An estimator's value over the best possible; empty unless it rests on all trials. */
  public Optional<Double> overBest(MeasuredValue value) {
    return find(bestColumn(), value.measure(), value.index())
        .map(best -> best.found().value())
        .filter(best -> best > 0 && value.column() != bestColumn() && !isConditional(value))
        .map(best -> value.found().value() / best);
  }

  /** The values of all estimators for the same mean, without the best possible. */
  public List<MeasuredValue> rivals(MeasuredValue value) {
    return IntStream.range(0, bestColumn())
        .boxed()
        .flatMap(column -> find(column, value.measure(), value.index()).stream())
        .toList();
  }

  /**
   * Whether it is among several of whom none is nearer to the ideal. Values over all trials go
   * before the rest, and those of a stopped method last.
   */
  public boolean leads(MeasuredValue value, List<MeasuredValue> field) {
    double ideal = value.measure().ideal(value.index(), study.scenario(point));
    Comparator<MeasuredValue> order =
        Comparator.<MeasuredValue, Boolean>comparing(each -> stopped.contains(each.column()))
            .thenComparing(this::isConditional)
            .thenComparingDouble(each -> Math.abs(each.found().value() - ideal));
    return !Double.isNaN(ideal)
        && field.size() > 1
        && field.contains(value)
        && field.stream().allMatch(rival -> order.compare(value, rival) <= 0);
  }
}
