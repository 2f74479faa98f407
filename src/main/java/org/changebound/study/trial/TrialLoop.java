package org.changebound.study.trial;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.changebound.base.RunException;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.estimator.exact.PlaceSolver;
import org.changebound.study.trial.answer.Answer;
import org.changebound.study.trial.answer.AnswerChunk;
import org.changebound.study.trial.answer.EstimatorCalls;
import org.changebound.study.trial.answer.TrialFault;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Comparison;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.jspecify.annotations.Nullable;

/**
 * The one loop that measures estimators: draw, estimate, measure. With the exact estimators and no
 * measure but the error matrix, a trial allocates nothing.
 */
public final class TrialLoop implements AutoCloseable {
  private final TrialPlan plan;
  private final TrialRange range;
  private final List<Track> tracks;
  private final List<Measure> measures;
  private final Heartbeat heartbeat;
  private final Trials trials;
  private final @Nullable PlaceSolver places;
  // By an estimator's index, for those that the tracks need.
  private final Map<Integer, EstimatorCalls> calls = new TreeMap<>();
  private final Map<Track, List<TrackSums>> parts = new HashMap<>();

  public TrialLoop(
      TrialPlan plan,
      TrialRange range,
      TrialWork work,
      Function<EstimatorSpec, StudyEstimator> estimators,
      List<Measure> measures,
      Heartbeat heartbeat) {
    this.plan = plan;
    this.range = range;
    this.measures = measures;
    this.heartbeat = heartbeat;
    tracks = work.tracks();
    tracks.forEach(track -> parts.put(track, new ArrayList<>()));
    boolean solving = plan.averaging() == Averaging.POSTERIOR;
    for (int index : plan.needs(tracks).toArray()) {
      EstimatorSpec spec = plan.estimators().get(index);
      List<AnswerChunk> kept = work.kept().getOrDefault(index, List.of());
      calls.put(
          index,
          new EstimatorCalls(spec, estimators.apply(spec), range, work.policy(), kept, heartbeat));
      solving |= spec.readsPosterior();
    }
    places =
        tracks.contains(Track.of(plan.estimators().size()))
            ? plan.scenario().placeSolver(range.count(), heartbeat)
            : null;
    trials = range.open(solving && !calls.isEmpty(), heartbeat);
  }

  /** Sums a range's trials for every track in one go. Throws if an estimator fails. */
  public static Tally tally(
      TrialPlan plan,
      TrialRange range,
      Function<EstimatorSpec, StudyEstimator> estimators,
      List<Measure> measures) {
    try (var loop =
        new TrialLoop(
            plan, range, TrialWork.of(plan.tracks()), estimators, measures, Heartbeat.NONE)) {
      loop.sum(range.first(), range.end());
      Map<Track, TrackSums> sums = new LinkedHashMap<>();
      for (TrackResult result : loop.results()) {
        TrialFault fault = result.fault();
        if (fault != null) {
          throw new RunException(fault.cause() + ".");
        }
        sums.put(result.track(), result.parts().get(0));
      }
      return new Tally(sums);
    }
  }

  /**
   * Runs the whole range. A batch that is run from its start to its end gives one part. Any other
   * trial gives a part of its own, so that the parts of a batch add up to the very same bits.
   */
  public List<TrackResult> run() {
    int batch = plan.pace(tracks.get(0)).batchSize(plan.scenario());
    for (long trial = range.first(); trial < range.end() && !isAllStopped(); ) {
      long whole = Math.min(batch, plan.trials() - trial);
      long size = trial % batch == 0 && trial + whole <= range.end() ? whole : 1;
      sum(trial, trial + size);
      trial += size;
    }
    return results();
  }

  /** By an estimator's index, the new answers that are to be kept. */
  public Map<Integer, List<AnswerChunk>> answersToKeep() {
    Map<Integer, List<AnswerChunk>> answers = new TreeMap<>();
    calls.forEach((index, each) -> answers.put(index, each.toKeep()));
    return answers;
  }

  /** By an estimator's index, for those that were asked. Reading a posterior takes no time. */
  public Map<Integer, Double> secondsWaited() {
    Map<Integer, Double> seconds = new TreeMap<>();
    calls.forEach(
        (index, each) -> {
          if (each.secondsWaited() > 0 && !plan.estimators().get(index).readsPosterior()) {
            seconds.put(index, each.secondsWaited());
          }
        });
    return seconds;
  }

  @Override
  public void close() {
    try (trials) {
      calls.values().forEach(EstimatorCalls::close);
    }
  }

  private void sum(long first, long end) {
    TrackAdder[] adders =
        tracks.stream()
            .map(track -> new TrackAdder(plan, track, measures))
            .toArray(TrackAdder[]::new);
    if (tracks.stream().allMatch(plan::takesOnlyErrors)) {
      sumErrors(first, end, adders);
    } else {
      for (long trial = first; trial < end && !isAllStopped(); trial++) {
        heartbeat.beat();
        trials.draw(trial);
        measure(trial, adders);
      }
    }
    for (int i = 0; i < adders.length; i++) {
      TrackSums sums = adders[i].sums();
      if (sums.trials() > 0) {
        requireNonNull(parts.get(tracks.get(i))).add(sums);
      }
    }
  }

  private void sumErrors(long first, long end, TrackAdder[] adders) {
    EstimatorCalls[] sources =
        tracks.stream().map(track -> calls.get(track.method())).toArray(EstimatorCalls[]::new);
    for (long trial = first; trial < end; trial++) {
      heartbeat.beat();
      trials.draw(trial);
      for (int i = 0; i < adders.length; i++) {
        adders[i].addErrors(trials, sources[i].plainEstimate(trial, trials));
      }
    }
  }

  private void measure(long trial, TrackAdder[] adders) {
    int best = plan.estimators().size();
    @Nullable Answer[] answers = new Answer[best];
    @Nullable Comparison[] comparisons = new Comparison[best];
    calls.forEach(
        (index, each) -> {
          Answer answer = each.answer(trial, trials);
          heartbeat.beat();
          Estimate estimate = answer == null ? null : answer.estimate();
          answers[index] = answer;
          comparisons[index] =
              estimate == null
                  ? null
                  : Comparison.of(trial, trials, estimate, plan.measures().margin());
        });
    for (int i = 0; i < adders.length; i++) {
      Track track = tracks.get(i);
      int method = track.method();
      Integer versus = track.versus();
      Answer answer = method == best ? null : answers[method];
      if (method == best) {
        adders[i].addBest(trials, requireNonNull(places).laws(trials.counts()));
      } else if (answer != null && versus != null && answers[versus] != null) {
        adders[i].addPair(trials, comparisons[method], comparisons[versus]);
      } else if (answer != null && plan.takesOnlyErrors(track)) {
        adders[i].addErrors(trials, requireNonNull(answer.estimate()));
      } else if (answer != null && versus == null) {
        adders[i].addAnswer(trial, trials, answer, comparisons[method]);
      }
    }
  }

  private boolean isAllStopped() {
    for (EstimatorCalls each : calls.values()) {
      if (each.fault() == null) {
        return false;
      }
    }
    return places == null;
  }

  private List<TrackResult> results() {
    List<TrackResult> results = new ArrayList<>();
    for (Track track : tracks) {
      List<EstimatorCalls> sources =
          plan.needs(track).mapToObj(index -> requireNonNull(calls.get(index))).toList();
      results.add(
          new TrackResult(
              track,
              sources.stream().anyMatch(EstimatorCalls::isDiscredited)
                  ? List.of()
                  : requireNonNull(parts.get(track)),
              sources.stream()
                  .flatMap(each -> Stream.ofNullable(each.fault()))
                  .min(Comparator.comparingLong(TrialFault::trial))
                  .orElse(null)));
    }
    return results;
  }
}
