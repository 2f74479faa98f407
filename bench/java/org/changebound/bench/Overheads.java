package org.changebound.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.study.DurableRun;
import org.changebound.study.monitor.Dashboard;
import org.changebound.study.monitor.MonitoredRun;
import org.changebound.study.spec.StudyFile;

/**
 * What storing and monitoring cost. A per cent is far under a shared machine's drift, so this takes
 * their threads' share of all processor time, and not the difference between two runs.
 */
final class Overheads {
  private static final double WARM_UP_SECONDS = 15;
  private static final double END_SECONDS = 35;

  private Overheads() {}

  static void run() throws Exception {
    for (int points : new int[] {36, 1000, 10_000}) {
      String sweep =
          "sweep.snr-db { from = -20, to = %s, step = 0.003 }"
              .formatted(BigDecimal.valueOf(3L * (points - 1) - 20_000, 3));
      StudyFile file =
          Studies.file(
              "model { length = 80, alpha = 3, beta = 0.2 }, trials = 1e9, bounds = [covering], "
                  + sweep);
      try (var run =
              new DurableRun(
                  file, Studies.ESTIMATORS, Timing.scratch(), List.of(), "bench", Caller.FLAGS);
          Dashboard dashboard = Dashboard.on(0, Caller.FLAGS)) {
        dashboard.show(new MonitoredRun(run::snapshot, "bench", "bench"));
        watch(URI.create(Dashboard.address(dashboard.port()) + "api/events"));
        Map<Thread, Long> before = new HashMap<>();
        run.work(
            2,
            null,
            now -> {
              if (before.isEmpty() && now.activity().seconds() > WARM_UP_SECONDS) {
                before.putAll(processorTimes());
              }
              if (now.activity().seconds() > END_SECONDS) {
                report(points, before);
              }
              return now.activity().seconds() <= END_SECONDS;
            });
      }
    }
  }

  private static void report(int points, Map<Thread, Long> before) {
    Map<Thread, Long> after = processorTimes();
    ToDoubleFunction<String> used =
        prefix ->
            after.keySet().stream()
                .filter(thread -> thread.getName().startsWith(prefix))
                .mapToLong(thread -> after.get(thread) - before.getOrDefault(thread, 0L))
                .sum();
    double percent = used.applyAsDouble("") / 100;
    Timing.say(
        "%d points, one page open: storing %.2f%%, monitoring %.2f%%, actors %.2f%%",
        points,
        used.applyAsDouble("main") / percent,
        used.applyAsDouble("changebound-dashboard") / percent,
        used.applyAsDouble("changebound-akka") / percent);
  }

  private static Map<Thread, Long> processorTimes() {
    var threads = ManagementFactory.getThreadMXBean();
    return Thread.getAllStackTraces().keySet().stream()
        .collect(
            Collectors.toMap(thread -> thread, thread -> threads.getThreadCpuTime(thread.getId())));
  }

  private static void watch(URI events) {
    new Thread(
            () -> {
              try (InputStream in = events.toURL().openStream()) {
                in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                Timing.say("the page's stream ended early: %s", e.getMessage());
              }
            })
        .start();
  }
}
