package org.changebound.study.trial;

import java.util.Map;

/** The sums of a point's tracks, each over the trials that it has had. */
public record Tally(Map<Track, TrackSums> byTrack) {
  public TrackSums of(Track track) {
    return byTrack.getOrDefault(track, TrackSums.NONE);
  }

  /** Of an estimator by its index, or of the best possible. */
  public TrackSums of(int method) {
    return of(Track.of(method));
  }

  /** The most that any track has had. */
  public long trials() {
    return byTrack.values().stream().mapToLong(TrackSums::trials).max().orElse(0);
  }
}
