package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.model.Model;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.TrialRange;

/** The trials of one point. Their batches are cut the same way however many there are. */
public record TrialPlan(
    Scenario scenario,
    List<EstimatorSpec> estimators,
    MeasureChoice measures,
    Sampling sampling,
    Averaging averaging,
    long seed,
    long trials) {
  public TrialRange range(long first, long count, Generators generators) {
    return new TrialRange(scenario, seed, sampling, first, count, generators);
  }

  /** For what only a scenario with a prior has. */
  public Model model() {
    return scenario.prior().orElseThrow();
  }

  /** Each estimator, then the best possible if there is one, then each pair. */
  public List<Track> tracks() {
    Integer reference = measures.reference();
    return Stream.concat(
            IntStream.range(0, estimators.size() + (hasBest() ? 1 : 0)).mapToObj(Track::of),
            IntStream.range(0, estimators.size())
                .filter(method -> reference != null && method != reference)
                .mapToObj(method -> new Track(method, reference)))
        .toList();
  }

  /** The indices of the estimators whose answers a track needs. */
  public IntStream needs(Track track) {
    Integer versus = track.versus();
    return versus != null
        ? IntStream.of(track.method(), versus)
        : IntStream.of(track.method()).filter(method -> method < estimators.size());
  }

  public IntStream needs(Collection<Track> tracks) {
    return tracks.stream().flatMapToInt(this::needs).distinct().sorted();
  }

  public Pace pace(Track track) {
    return scenario.usersGenerator().isEmpty() && isQuick(track) ? Pace.STEADY : Pace.UNKNOWN;
  }

  /**
   * The tracks that stop together for a precision. The quick built-in ones and the best possible
   * do, which costs little and gives them the same series; any other estimator stops alone.
   */
  public List<List<Track>> stoppingGroups() {
    Map<Integer, List<Track>> groups = new LinkedHashMap<>();
    tracks().stream()
        .filter(track -> track.versus() == null)
        .forEach(
            track ->
                groups
                    .computeIfAbsent(
                        isQuick(track) ? -1 : track.method(), first -> new ArrayList<>())
                    .add(track));
    return List.copyOf(groups.values());
  }

  /** Whether the best possible value of some measure is taken too. */
  public boolean hasBest() {
    return !measures.names().isEmpty()
        && scenario.whyNoBest().isEmpty()
        && measures.asked().stream().anyMatch(ChangeMeasure.WithBest.class::isInstance);
  }

  /** Whether its error matrix tells all that is wanted of a track, so that no measure is summed. */
  public boolean takesOnlyErrors(Track track) {
    return measures.names().isEmpty()
        && track.versus() == null
        && estimators.get(track.method()).readsPosterior();
  }

  /** The means that a track's measures have. A generator's series are taken to have one change. */
  public long means(Track track) {
    int changes = scenario.shape().map(Scenario.Shape::changes).orElse(1);
    return takesOnlyErrors(track)
        ? 0
        : measures.asked().stream().mapToLong(measure -> measure.size(changes)).sum();
  }

  private boolean isQuick(Track track) {
    return needs(track)
        .mapToObj(estimators::get)
        .allMatch(
            spec ->
                spec.builtIn()
                    && EstimatorRegistry.find(spec.name())
                        .filter(StudyEstimator::keepsPace)
                        .isPresent());
  }
}
