package org.changebound.study.trial;

import java.util.List;
import java.util.Map;
import org.changebound.study.trial.answer.AnswerChunk;
import org.changebound.study.trial.answer.CallPolicy;

/**
 * What is to be done on a range of trials.
 *
 * @param tracks all of one pace
 * @param kept by an estimator's index, answers that cover the whole range
 */
public record TrialWork(
    List<Track> tracks, Map<Integer, List<AnswerChunk>> kept, CallPolicy policy) {
  /** For work outside a run, which has no answers and keeps none. */
  public static TrialWork of(List<Track> tracks) {
    return new TrialWork(tracks, Map.of(), CallPolicy.ONCE);
  }
}
