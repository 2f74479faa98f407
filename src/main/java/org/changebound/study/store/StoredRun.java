package org.changebound.study.store;

import java.util.List;
import org.changebound.study.result.Activity;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;

/**
 * What a run directory holds.
 *
 * @param command the command that last ran here
 * @param dashboardPort the port of that run's page; 0 if it had none
 * @param activity of the last process, at its last checkpoint
 */
public record StoredRun(
    Study study, List<PointState> points, String command, int dashboardPort, Activity activity) {
  public Snapshot snapshot(boolean live) {
    return live
        ? new Snapshot(study, RunState.RUNNING, points, activity)
        : Snapshot.atRest(study, points, Activity.before(activity.history()));
  }

  StoredRun with(List<PointState> newer, Activity now) {
    return new StoredRun(study, newer, command, dashboardPort, now);
  }
}
