package org.changebound.study.trial;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.changebound.study.trial.answer.TrialFault;

/** How far each track of a point has come. */
public record TrialProgress(Map<Track, TrackProgress> tracks) {
  public static TrialProgress none(TrialPlan plan) {
    Map<Track, TrackProgress> tracks = new LinkedHashMap<>();
    plan.tracks().forEach(track -> tracks.put(track, TrackProgress.NONE));
    return new TrialProgress(tracks);
  }

  public TrackProgress of(Track track) {
    return tracks.getOrDefault(track, TrackProgress.NONE);
  }

  /** With some of its tracks changed. */
  public TrialProgress with(
      Collection<Track> changed, BiFunction<Track, TrackProgress, TrackProgress> change) {
    Map<Track, TrackProgress> newer = new LinkedHashMap<>(tracks);
    changed.forEach(track -> newer.put(track, change.apply(track, of(track))));
    return new TrialProgress(newer);
  }

  public Tally total() {
    Map<Track, TrackSums> sums = new LinkedHashMap<>();
    tracks.forEach((track, progress) -> sums.put(track, progress.total()));
    return new Tally(sums);
  }

  /** Those of the track that is furthest behind, unless it has stopped early. */
  public long trials() {
    return tracks.entrySet().stream()
        .filter(each -> !each.getValue().stoppedEarly())
        .filter(
            each -> each.getKey().members().stream().noneMatch(member -> of(member).stoppedEarly()))
        .mapToLong(each -> each.getValue().trials())
        .min()
        .orElseGet(() -> tracks.values().stream().mapToLong(TrackProgress::trials).max().orElse(0));
  }

  /**
   * The number of trials at which a track ends, as far as is known. A pair ends with the first of
   * its methods that runs at its pace. The other pace may be ahead or behind, so waiting for that
   * would make the end a matter of timing.
   */
  public long end(Track track, TrialPlan plan) {
    long end = of(track).stoppedEarly() ? of(track).trials() : plan.trials();
    for (Track member : track.members()) {
      if (of(member).stoppedEarly() && plan.pace(member) == plan.pace(track)) {
        end = Math.min(end, of(member).trials());
      }
    }
    return end;
  }

  /** Whether it is to have more trials. */
  public boolean isOpen(Track track, TrialPlan plan) {
    return of(track).trials() < end(track, plan);
  }

  public List<Track> openTracks(TrialPlan plan, Pace pace) {
    return tracks.keySet().stream()
        .filter(track -> isOpen(track, plan) && plan.pace(track) == pace)
        .toList();
  }

  /** The first trial that some track of this pace lacks; empty if none is to have more. */
  public OptionalLong next(TrialPlan plan, Pace pace) {
    return openTracks(plan, pace).stream().mapToLong(track -> of(track).trials()).min();
  }

  /** Whether no track is to have more trials, and none was given up. */
  public boolean finishes(TrialPlan plan) {
    return tracks.keySet().stream()
        .noneMatch(track -> of(track).fault() != null || isOpen(track, plan));
  }

  /** One that has stopped several tracks is listed once. */
  public List<TrialFault> faults() {
    return tracks.values().stream()
        .flatMap(track -> Stream.ofNullable(track.fault()))
        .distinct()
        .toList();
  }
}
