package org.changebound.study.schedule;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Map;
import org.changebound.study.bound.BoundFailure;
import org.changebound.study.trial.TrackResult;
import org.changebound.study.trial.answer.AnswerChunk;

/** What a {@link Task} gives back. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface TaskResult {
  /**
   * The maps are by an estimator's index.
   *
   * @param answers those that are to be kept
   * @param seconds spent waiting for each estimator that was asked and timed
   */
  record Tallies(
      long firstTrial,
      List<TrackResult> tracks,
      Map<Integer, List<AnswerChunk>> answers,
      Map<Integer, Double> seconds)
      implements TaskResult {
    /** What the estimators leave of the task's time: its series, posteriors and measures. */
    public double sharedSeconds(double ofTheTask) {
      return Math.max(ofTheTask - seconds.values().stream().mapToDouble(each -> each).sum(), 0);
    }
  }

  record BoundPartDone(
      StageRequest.Address address,
      long index,
      @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS, include = JsonTypeInfo.As.WRAPPER_ARRAY)
          Object value)
      implements TaskResult {}

  /** What the supervisor delivers in place of a part that it has given up. */
  record BoundPartFailed(StageRequest.Address address, BoundFailure failure)
      implements TaskResult {}
}
