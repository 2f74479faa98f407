package org.changebound.monitor;

import java.util.function.Supplier;
import org.changebound.report.RunStatus;
import org.changebound.result.Snapshot;

/** The run that a dashboard shows. */
public record MonitoredRun(Supplier<Snapshot> snapshots, String command, String directory) {

  RunStatus status() {
    return RunStatus.of(snapshots.get(), directory);
  }
}
