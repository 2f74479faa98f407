package org.changebound.store;

import java.util.List;
import org.changebound.result.Activity;
import org.changebound.result.PointState;
import org.changebound.result.RunState;
import org.changebound.result.Snapshot;
import org.changebound.study.Study;

/**
 * What a run directory holds.
 *
 * @param command the command that last ran here
 * @param dashboardPort the port of that run's page; 0 if it had none
 */
public record StoredRun(Study study, List<PointState> points, String command, int dashboardPort) {
  public Snapshot snapshot(boolean live) {
    return live
        ? new Snapshot(study, RunState.RUNNING, points, Activity.NONE)
        : Snapshot.atRest(study, points, Activity.NONE);
  }
}
