package org.changebound.service;

import java.util.List;
import org.changebound.base.Setting;
import org.changebound.study.monitor.TerminalProgress;
import org.changebound.study.result.PointState;
import org.changebound.study.schedule.Workload;
import org.changebound.study.spec.Study;
import org.changebound.text.Text;

/** This machine's workers, and how long they will take. */
public final class Workers {
  private static final int MAX_WORKERS = 4096;
  private static final double LONG_WORK_SECONDS = 1200;

  private Workers() {}

  public static int count(Options options, int least) {
    return options
        .integer(Setting.WORKERS, least, MAX_WORKERS)
        .orElse(Runtime.getRuntime().availableProcessors());
  }

  /** Says so, before it starts, if work will take long. */
  static void warnIfLong(
      TerminalProgress progress, Study study, List<PointState> points, int workers) {
    int cores = Math.max(1, Math.min(workers, Runtime.getRuntime().availableProcessors()));
    double seconds = Workload.coreSeconds(study, points) / cores;
    if (seconds > LONG_WORK_SECONDS) {
      String about = study.hasStatisticalBound() ? "up to roughly" : "roughly";
      progress.say(
          "This is long work: %s %s on %s."
              .formatted(about, Text.duration(seconds), Text.count(cores, "core")));
    }
  }
}
