package org.changebound.study.monitor;

import java.util.function.Supplier;
import org.changebound.study.report.RunStatus;
import org.changebound.study.result.Snapshot;

/** The run that a dashboard shows. */
public record MonitoredRun(Supplier<Snapshot> snapshots, String command, String directory) {

  RunStatus status() {
    return RunStatus.of(snapshots.get(), directory);
  }
}
