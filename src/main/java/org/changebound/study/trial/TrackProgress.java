package org.changebound.study.trial;

import java.util.Objects;
import org.changebound.study.trial.answer.TrialFault;
import org.jspecify.annotations.Nullable;

/**
 * The trials of one track that are merged so far. An unfinished batch is kept apart, so that its
 * further trials are added in the order of an undisturbed run. It is stored with the run.
 *
 * @param precise whether it stopped early, having reached the study's precision
 * @param fault why it was given up, if it was
 */
public record TrackProgress(
    TrackSums whole, @Nullable TrackSums tail, boolean precise, @Nullable TrialFault fault) {
  public static final TrackProgress NONE = new TrackProgress(TrackSums.NONE, null, false, null);

  public TrackSums total() {
    return tail == null ? whole : whole.plus(tail);
  }

  public long trials() {
    return whole.trials() + (tail == null ? 0 : tail.trials());
  }

  /** The progress after the trials that come next. */
  public TrackProgress plus(TrackSums next, int batchSize) {
    TrackSums batch = tail == null ? next : tail.plus(next);
    return (trials() + next.trials()) % batchSize == 0
        ? new TrackProgress(whole.plus(batch), null, false, null)
        : new TrackProgress(whole, batch, false, null);
  }

  public TrackProgress withPrecise(boolean stopped) {
    return stopped == precise ? this : new TrackProgress(whole, tail, stopped, fault);
  }

  public TrackProgress withFault(@Nullable TrialFault why) {
    return Objects.equals(why, fault) ? this : new TrackProgress(whole, tail, precise, why);
  }

  boolean stoppedEarly() {
    return precise || fault != null;
  }
}
