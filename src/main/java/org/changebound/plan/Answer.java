package org.changebound.plan;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a measurement can do.
 *
 * @param anywhereRmse the least RMSE, for a change at any moment
 * @param floorRmse the same for a change on the edge of a bin, if there are bins
 * @param unbinnedRmse the same with bins too fine to matter
 * @param roundingRmse what the bins add by rounding a change to their edges; 0 without bins
 */
public record Answer(
    Question question,
    double anywhereRmse,
    double floorRmse,
    double unbinnedRmse,
    double roundingRmse,
    Rehearsal rehearsal,
    @Nullable Target target) {

  public static Answer to(Question question, long seed) {
    var window = new WatchedTime(question.duration(), question.bin());
    double unbinned =
        new WatchedTime(question.duration(), null).leastRmse(question.before(), question.after());
    var rehearsal = CompletableFuture.supplyAsync(() -> Rehearsal.of(question, unbinned, seed));
    boolean binned = question.bin() != null;
    double anywhere = binned ? window.leastRmse(question.before(), question.after()) : unbinned;
    double onEdge = binned ? window.edgeRmse(question.before(), question.after()) : unbinned;
    Double within = question.within();
    Target target = within == null ? null : Target.of(question, within, anywhere);
    return new Answer(
        question, anywhere, onEdge, unbinned, window.roundingRmse(), rehearsal.join(), target);
  }

  /** Whether the bins, and not the counts, limit the precision. */
  public boolean isBinLimited() {
    return roundingRmse > unbinnedRmse;
  }

  /** The least RMSE in the same window, for another second rate. */
  public double anywhereRmseFor(double after) {
    return new WatchedTime(question.duration(), question.bin()).leastRmse(question.before(), after);
  }
}
