package org.changebound.study.result;

import java.util.ArrayList;
import java.util.List;
import org.changebound.text.Text;

/**
 * What the supervisor, its workers and its aggregators are doing at one moment. The lists are cut
 * at {@link #MOST_LISTED}, so that their size does not grow with a cluster or a sweep.
 *
 * @param tasks those that have run longest come first
 * @param actors those that wait for results come first
 * @param aggregators all that are alive, listed or not
 */
public record Operations(
    Queue queue, List<RunningTask> tasks, List<Actor> actors, int aggregators, int supremumActors) {
  public static final int MOST_LISTED = 100;
  public static final Operations NONE =
      new Operations(new Queue(0, 0, 0, 0), List.of(), List.of(), 0, 0);

  /**
   * The work that waits for a worker. Trials are cut into tasks only as those are handed out.
   *
   * @param boundPoints the points whose bounds have not been started
   * @param trialPoints the points that have trials to hand out
   */
  public record Queue(long boundTasks, int retries, int boundPoints, int trialPoints) {
    /** Such as "12 tasks of bounds, the trials of 3 points". */
    public String describe() {
      List<String> parts = new ArrayList<>();
      if (retries > 0) {
        parts.add(Text.count(retries, "task") + " to try again");
      }
      if (boundTasks > 0) {
        parts.add(Text.count(boundTasks, "task") + " of bounds");
      }
      if (boundPoints > 0) {
        parts.add("the bounds of " + Text.count(boundPoints, "point"));
      }
      if (trialPoints > 0) {
        parts.add("the trials of " + Text.count(trialPoints, "point"));
      }
      return parts.isEmpty() ? "nothing" : String.join(", ", parts);
    }
  }

  /**
   * What one worker holds.
   *
   * @param work the bound, or the estimators, that the task is for
   * @param attempt counted from 1
   */
  public record RunningTask(
      String node, int point, String work, String task, int attempt, double seconds) {}

  /** An aggregator of trials or of bounds, or a supremum actor. */
  public record Actor(String kind, int point, String state) {}
}
