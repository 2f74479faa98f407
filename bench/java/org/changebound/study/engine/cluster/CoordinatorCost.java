package org.changebound.study.engine.cluster;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.bench.Timing;
import org.changebound.study.engine.Engine;
import org.changebound.study.engine.TaskRunner;
import org.changebound.study.result.Activity;
import org.changebound.study.result.PointState;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.TrackResult;
import org.changebound.study.trial.answer.KeptAnswers;

/** What a coordinator spends on each task, fed by a worker process that computes nothing. */
public final class CoordinatorCost {
  // About what the paper's model takes.
  private static final long NANOS_PER_TRIAL = 800;
  private static final Duration WARM_UP = Duration.ofSeconds(25);
  private static final Duration WINDOW = Duration.ofSeconds(15);

  private CoordinatorCost() {}

  public static void run() throws Exception {
    measure("instant workers, one batch a task", 64, 0, Duration.ofNanos(1));
    measure("1,000 simulated cores", 1000, NANOS_PER_TRIAL, EngineSettings.defaults().taskTime());
  }

  /**
   * The worker process. Arguments: the address, its workers, and the nanoseconds that a trial is to
   * seem to take.
   */
  public static void main(String[] arguments) throws InterruptedException {
    long nanosPerTrial = Long.parseLong(arguments[2]);
    List<TrackResult> batch = Studies.batches(study().planAt(0), 0, 1).tracks();
    TaskRunner pretend =
        (task, heartbeat) -> {
          var trials = (Task.Trials) task;
          LockSupport.parkNanos(trials.count() * nanosPerTrial);
          int copies = (int) (trials.count() / batch.get(0).parts().get(0).trials());
          return new TaskResult.Tallies(
              trials.first(),
              batch.stream()
                  .map(
                      each ->
                          new TrackResult(
                              each.track(), Collections.nCopies(copies, each.parts().get(0)), null))
                  .toList(),
              Map.of(),
              Map.of());
        };
    new RemoteWorker(
            Endpoint.parse(Setting.JOIN, arguments[0], null, Caller.FLAGS),
            Integer.parseInt(arguments[1]),
            Studies.ESTIMATORS,
            pretend,
            news -> {})
        .serve(Duration.ofSeconds(30));
  }

  private static Study study() {
    return Studies.file(
            "model { length = 80, alpha = 3, beta = 0.2 }, sweep.snr-db { from = -20, to = 15 }, bounds = [], trials = 1e14")
        .study();
  }

  private static void measure(String title, int workers, long nanosPerTrial, Duration taskTime)
      throws Exception {
    String address;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
    EngineSettings usual = EngineSettings.defaults();
    var settings =
        new EngineSettings(
            usual.blockSize(),
            taskTime,
            usual.deadline(),
            usual.attempts(),
            usual.backOff(),
            usual.checkpoint(),
            usual.linkTimeout(),
            usual.answerBytes());
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process worker =
        new ProcessBuilder(
                java,
                "-cp",
                System.getProperty("java.class.path"),
                CoordinatorCost.class.getName(),
                address,
                "" + workers,
                "" + nanosPerTrial)
            .inheritIO()
            .start();
    try (var engine =
        new Engine(
            study(),
            PointState.allFresh(study()),
            settings,
            0,
            TaskRunner.with(Studies.ESTIMATORS),
            KeptAnswers.NONE,
            new Coordinator(
                Endpoint.parse(Setting.LISTEN, address, null, Caller.FLAGS),
                study(),
                settings,
                Studies.ESTIMATORS))) {
      engine.await(WARM_UP);
      Activity before = engine.snapshot().activity();
      double processorBefore = processorSeconds();
      engine.await(WINDOW);
      Activity after = engine.snapshot().activity();
      double processor = processorSeconds() - processorBefore;
      double seconds = after.seconds() - before.seconds();
      double tasks = (double) (after.nodes().get(0).tasks() - before.nodes().get(0).tasks());
      double trials = (double) (after.nodes().get(0).trials() - before.nodes().get(0).trials());
      Timing.say(
          "%s: %.0f tasks/s, %.0f us of processor a task, %.2f cores of the coordinator",
          title, tasks / seconds, 1e6 * processor / tasks, processor / seconds);
      if (nanosPerTrial > 0) {
        Timing.say(
            "  the simulated cores were busy %.1f%% of the time",
            trials * (double) nanosPerTrial / 1e7 / seconds / workers);
      }
    } finally {
      worker.destroyForcibly().waitFor();
    }
  }

  private static double processorSeconds() {
    return (double) ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis()
        / 1000;
  }
}
