package org.changebound.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.changebound.Studies;
import org.changebound.base.Pulse;
import org.changebound.report.ResultsCsv;
import org.changebound.study.PointState;
import org.changebound.study.RunState;
import org.changebound.study.Snapshot;
import org.changebound.study.StudyFile;
import org.changebound.study.Task;
import org.changebound.study.TaskResult;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever is done to its actors, a run gives the bytes of an undisturbed one. */
class EngineFaultsTest {
  private static final String STUDY =
      "model { length = 30, alpha = 3, beta = 1 }, sweep.snr-db = [0, 5], trials = 30000";

  private static String undisturbed;

  private interface Fault {
    TaskResult run(Task task, Pulse pulse) throws InterruptedException;
  }

  @BeforeAll
  static void runUndisturbed() {
    undisturbed = ResultsCsv.of(run(1, EngineFaultsTest::healthy));
  }

  @ParameterizedTest
  @CsvSource({"2, 65536", "7, 1"})
  void workersAndBlocksChangeNothing(int workers, int blockSize) {
    assertThat(
            ResultsCsv.of(
                run(workers, EngineFaultsTest::healthy, "engine.block-size=" + blockSize)))
        .isEqualTo(undisturbed);
  }

  @Test
  void workersAndTheSupremumMayThrowAnything() {
    Set<Class<?>> spoiled = ConcurrentHashMap.newKeySet();
    Snapshot end =
        run(
            2,
            (task, pulse) -> {
              if (spoiled.add(task.getClass())) {
                throw task instanceof Task.Trials
                    ? new OutOfMemoryError()
                    : new StackOverflowError();
              }
              return healthy(task, pulse);
            });
    assertThat(spoiled).contains(Task.Trials.class, Task.FindViolations.class, Task.Solve.class);
    assertRecovered(end, spoiled.size());
  }

  @Test
  void aHungWorkerIsReplacedAndItsLateResultCountsOnce() {
    var first = new AtomicReference<Task>();
    var replaced = new CountDownLatch(1);
    Snapshot end =
        run(
            1,
            (task, pulse) -> {
              if (task instanceof Task.Trials && first.compareAndSet(null, task)) {
                replaced.await();
                return healthy(task, Pulse.NONE);
              }
              if (task.equals(first.get())) {
                replaced.countDown();
              }
              return healthy(task, pulse);
            },
            "engine.deadline=300ms");
    assertThat(replaced.getCount()).isZero();
    assertRecovered(end, 1);
  }

  @Test
  void slowButHealthyWorkOutlivesItsDeadline() {
    var slowed = new AtomicBoolean();
    Snapshot end =
        run(
            2,
            (task, pulse) -> {
              boolean slow = !slowed.getAndSet(true);
              for (int i = 0; slow && i < 250; i++) {
                Thread.sleep(10);
                pulse.beat();
              }
              return healthy(task, pulse);
            },
            "engine.deadline=1s",
            "engine.attempts=1");
    assertRecovered(end, 0);
  }

  @Test
  void crashedAggregatorsRecover() {
    var trialsSeen = new AtomicInteger();
    var scansSeen = new AtomicInteger();
    // A result of the wrong kind makes the aggregator that gets it throw.
    Snapshot end =
        run(
            2,
            (task, pulse) -> {
              if (task instanceof Task.Trials && trialsSeen.incrementAndGet() == 3) {
                return new TaskResult.KnownChangesFound(new double[0]);
              }
              if (task instanceof Task.FindViolations && scansSeen.incrementAndGet() == 2) {
                return new TaskResult.Batches(0, List.of());
              }
              return healthy(task, pulse);
            });
    assertRecovered(end, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "Trials, simulate dir --point 0 --trial 0",
    "Joint, bound --length 30 --tau 29 --alpha 3",
    "Solve, bound --length 30"
  })
  void aTaskThatKeepsFailingFailsItsPointAlone(String kind, String replay) {
    Snapshot end =
        run(
            2,
            (task, pulse) -> {
              if (task.getClass().getSimpleName().equals(kind)
                  && task.toString().contains("alpha=[3.0, 6.0]")
                  && !(task instanceof Task.Trials trials && trials.firstBatch() > 0)) {
                throw new IllegalStateException("poison");
              }
              return healthy(task, pulse);
            },
            "engine.attempts=3");
    assertThat(end.state()).isEqualTo(RunState.FAILED);
    assertThat(end.failures("dir"))
        .singleElement()
        .asString()
        .contains("point 0 (snr-db 0)", "3 attempts", "poison", "changebound " + replay);
    assertThat(ResultsCsv.of(end)).endsWith(undisturbed.substring(undisturbed.indexOf("\n1,5,")));
  }

  private static void assertRecovered(Snapshot end, long leastRetries) {
    assertThat(ResultsCsv.of(end)).isEqualTo(undisturbed);
    assertThat(end.activity().retries()).isGreaterThanOrEqualTo(leastRetries);
  }

  private static TaskResult healthy(Task task, Pulse pulse) {
    return task.run(Studies.ESTIMATORS, pulse);
  }

  private static Snapshot run(int workers, Fault fault, String... settings) {
    StudyFile file =
        Studies.file(
            STUDY,
            Stream.concat(Stream.of("engine.back-off=5ms"), Stream.of(settings))
                .toArray(String[]::new));
    TaskRunner runner =
        (task, pulse) -> {
          try {
            return fault.run(task, pulse);
          } catch (InterruptedException e) {
            throw new IllegalStateException(e);
          }
        };
    try (var engine =
        new Engine(
            file.study(),
            PointState.allFresh(file.study()),
            file.settings(),
            workers,
            Studies.ESTIMATORS,
            null,
            runner)) {
      assertThat(engine.await(Duration.ofMinutes(1))).isTrue();
      return engine.stop();
    }
  }
}
