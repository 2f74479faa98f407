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
 */
public record StoredRun(Study study, List<PointState> points, String command, int dashboardPort) {
  public Snapshot snapshot(boolean live) {
    return live
        ? new Snapshot(study, RunState.RUNNING, points, Activity.NONE)
        : Snapshot.atRest(study, points, Activity.NONE);
  }
}
