package org.changebound.study.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.report.BoundsReport;
import org.changebound.study.report.PageData;
import org.changebound.study.report.ResultsCsv;
import org.changebound.study.report.ResultsJson;
import org.changebound.study.report.RunTable;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.text.Json;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever is done to its actors, a run gives the bytes of an undisturbed one. */
class EngineFaultsSlowTest {
  private static final String STUDY =
      "model { length = 30, alpha = 3, beta = 1 }, sweep.snr-db = [0, 5], trials = 30000";

  private static final TaskResult WRONG_KIND =
      new TaskResult.BoundPartDone(
          new StageRequest.Address(StageRequest.Gatherer.AGGREGATOR, 0), 0, new double[0]);
  private static String undisturbed;

  private interface Fault {
    TaskResult run(Task task, Heartbeat heartbeat) throws InterruptedException;
  }

  @BeforeAll
  static void runUndisturbed() {
    undisturbed = ResultsCsv.of(run(1, EngineFaultsSlowTest::healthy));
  }

  @ParameterizedTest
  @CsvSource({"2, 65536", "7, 1"})
  void workersAndBlocksChangeNothing(int workers, int blockSize) {
    assertThat(
            ResultsCsv.of(
                run(workers, EngineFaultsSlowTest::healthy, "engine.block-size=" + blockSize)))
        .isEqualTo(undisturbed);
  }

  @Test
  void anyTaskMayThrowAnything() {
    Set<String> spoiled = ConcurrentHashMap.newKeySet();
    Snapshot end =
        run(
            2,
            (task, heartbeat) -> {
              if (spoiled.add(kindOf(task))) {
                throw task instanceof Task.Trials
                    ? new OutOfMemoryError()
                    : new StackOverflowError();
              }
              return healthy(task, heartbeat);
            });
    assertThat(spoiled).contains("Trials", "FindViolations", "Solve");
    assertRecovered(end, spoiled.size());
  }

  @Test
  void anIdleWorkerTakesOverAHungTaskWhoseLateResultCountsOnce() {
    var first = new AtomicReference<Task>();
    var replaced = new CountDownLatch(1);
    Snapshot end =
        run(
            2,
            (task, heartbeat) -> {
              if (task instanceof Task.Trials && first.compareAndSet(null, task)) {
                replaced.await();
                return healthy(task, Heartbeat.NONE);
              }
              if (task.equals(first.get())) {
                replaced.countDown();
              }
              return healthy(task, heartbeat);
            },
            "engine.deadline=300ms");
    assertThat(replaced.getCount()).isZero();
    assertRecovered(end, 1);
  }

  @Test
  void aTaskThatHangsOnTheOnlyWorkerIsGivenUpAndTriedAgain() {
    var hung = new AtomicBoolean();
    var never = new Semaphore(0);
    Snapshot end =
        run(
            1,
            (task, heartbeat) -> {
              if (task instanceof Task.Trials && !hung.getAndSet(true)) {
                never.acquireUninterruptibly();
              }
              return healthy(task, heartbeat);
            },
            "engine.deadline=300ms",
            "engine.attempts=2");
    never.release();
    assertRecovered(end, 1);
  }

  /** Each is silent for many deadlines, but for less than the 31 that it is given. */
  @Test
  void silentTasksKeepTheirWorkersAndAreNotFailedForBeingSlow() {
    var running = new AtomicInteger();
    var most = new AtomicInteger();
    var slowed = new AtomicInteger();
    Snapshot end =
        run(
            2,
            (task, heartbeat) -> {
              most.accumulateAndGet(running.incrementAndGet(), Math::max);
              try {
                if (task instanceof Task.Trials && slowed.incrementAndGet() <= 3) {
                  new CompletableFuture<Boolean>()
                      .completeOnTimeout(true, 1700, TimeUnit.MILLISECONDS)
                      .join();
                }
                return healthy(task, heartbeat);
              } finally {
                running.decrementAndGet();
              }
            },
            "engine.deadline=100ms");
    assertRecovered(end, 0);
    assertThat(most).hasValue(2);
  }

  @Test
  void slowButHealthyWorkOutlivesItsDeadline() {
    var slowed = new AtomicBoolean();
    Snapshot end =
        run(
            2,
            (task, heartbeat) -> {
              boolean slow = !slowed.getAndSet(true);
              for (int i = 0; slow && i < 250; i++) {
                Thread.sleep(10);
                heartbeat.beat();
              }
              return healthy(task, heartbeat);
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
            (task, heartbeat) -> {
              if (task instanceof Task.Trials && trialsSeen.incrementAndGet() == 3) {
                return WRONG_KIND;
              }
              if (kindOf(task).equals("FindViolations") && scansSeen.incrementAndGet() == 2) {
                return new TaskResult.Tallies(0, List.of(), Map.of(), Map.of());
              }
              return healthy(task, heartbeat);
            });
    assertRecovered(end, 2);
  }

  @Test
  void aCrashedSupremumGoesOnFromItsLastRound() {
    var spoiled = new AtomicBoolean();
    Snapshot end =
        run(
            2,
            (task, heartbeat) ->
                kindOf(task).equals("Solve") && !spoiled.getAndSet(true)
                    ? notACandidate(task)
                    : healthy(task, heartbeat));
    assertRecovered(end, 1);
  }

  @Test
  void aSupremumThatKeepsCrashingFailsItsBoundAlone() {
    Snapshot end =
        run(
            2,
            (task, heartbeat) ->
                kindOf(task).equals("Solve") && task.toString().contains("alpha=[3.0, 6.0]")
                    ? notACandidate(task)
                    : healthy(task, heartbeat),
            "engine.attempts=2");
    assertThat(end.failures("dir"))
        .singleElement()
        .asString()
        .contains("point 0", "covering failed in the supremum actor, after 2 attempts")
        .doesNotContain("Exception", "java.", "Candidate");
    assertLacksOnly(end, "covering");
  }

  private static TaskResult notACandidate(Task solve) {
    return new TaskResult.BoundPartDone(((Task.BoundPart) solve).address(), 0, new double[0]);
  }

  @ParameterizedTest
  @CsvSource({
    "Solve, covering",
    "FindViolations, covering",
    "Factorise, joint",
    "SumTotals, limit",
    "FindBestShifts, 'covering,single'",
    "TabulateChange, 'covering,single,joint'"
  })
  void aFaultInOurOwnCodeIsNotRetriedAndCostsOnlyTheBoundsThatNeedIt(String kind, String lost) {
    Snapshot end =
        run(2, poisoning(kind, new ArithmeticException("poison")), "engine.block-size=5");
    assertThat(end.state()).isEqualTo(RunState.FAILED);
    assertThat(end.activity().retries()).isZero();
    assertThat(end.failures("dir"))
        .singleElement()
        .asString()
        .startsWith("point 0 (snr-db 0): " + lost.replace(",", ", ") + " failed in ")
        .endsWith(
            ": poison. To replay it: changebound bound --length 30 --tau 29 --alpha 3,6 --beta 1 --bounds "
                + lost);
    assertLacksOnly(end, lost.split(",", -1));
  }

  @Test
  void aFaultBetweenABoundsTasksCostsThatBoundAlone() {
    Snapshot end =
        run(
            2,
            (task, heartbeat) ->
                kindOf(task).equals("SumShifts") && isOfPointZero(task)
                    ? notACandidate(task)
                    : healthy(task, heartbeat));
    assertThat(end.activity().retries()).isZero();
    assertLacksOnly(end, "ziv-zakai");
  }

  @Test
  void trialsThatKeepRunningOutOfMemoryLeaveTheBoundsComplete() {
    Snapshot end = run(2, poisoning("Trials", new OutOfMemoryError()), "engine.attempts=3");
    assertThat(end.failures("dir"))
        .singleElement()
        .asString()
        .contains("point 0 (snr-db 0)", "3 attempts", "out of memory", "simulate dir --point 0");
    assertThat(ResultsCsv.of(end).lines())
        .containsExactlyElementsOf(
            undisturbed
                .lines()
                .filter(row -> !row.matches("0,.*,(map|posterior-mean),.*"))
                .toList());
  }

  @Test
  void everyOutputNamesAFailedBoundBesideTheOthers() throws IOException {
    Snapshot end = run(2, poisoning("Solve", new NullPointerException("java.lang.String")));
    String why = "failed in the covering ellipsoid, round 1: an internal error";
    assertThat(RunTable.of(end, "runs").toString())
        .contains("covering failed\n", "covering " + why);
    assertThat(BoundsReport.table(end).toString()).contains("ziv-zakai", "covering " + why);
    assertThat(new PageData(end.study()).point(end, 0)).contains("covering failed");
    JsonNode bounds = Json.MAPPER.readTree(ResultsJson.of(end)).at("/points/0/bounds");
    assertThat(bounds.at("/failed/covering").asText()).startsWith(why);
    assertThat(bounds.get("joint").isNull()).isFalse();
    assertThatThrownBy(end::requireNoFailedBound)
        .hasMessageStartingWith("at snr-db 0, the bound 'covering' " + why);
  }

  private static Fault poisoning(String kind, Throwable poison) {
    return (task, heartbeat) -> {
      if (kindOf(task).equals(kind) && isOfPointZero(task)) {
        if (poison instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) poison;
      }
      return healthy(task, heartbeat);
    };
  }

  private static boolean isOfPointZero(Task task) {
    return Json.compact(task).matches(".*(\"alpha\":\\[3.0,6.0]|\"\\w+\":6.0[,}]).*");
  }

  /** Point 0 has an empty row for each of these bounds, and all else but its floor is as ever. */
  private static void assertLacksOnly(Snapshot end, String... bounds) {
    String ofThose = "0,([^,]*,){5}(" + String.join("|", bounds) + "),.*";
    List<String> rows = ResultsCsv.of(end).lines().toList();
    assertThat(rows.stream().filter(row -> row.matches(ofThose)))
        .hasSize((int) undisturbed.lines().filter(row -> row.matches(ofThose)).count())
        .allMatch(row -> row.endsWith(",,,,,,,3 6,,,failed,"));
    boolean lostAFloor = Stream.of(bounds).map(BoundRegistry::parse).anyMatch(Bound::isFloor);
    assertThat(rows.stream().filter(row -> row.matches("0,.*,floor,.*")))
        .hasSize(3)
        .allMatch(row -> row.endsWith(lostAFloor ? ",partial," : ",complete,"));
    Function<Stream<String>, List<String>> others =
        lines ->
            lines
                .filter(row -> !row.matches(ofThose) && !row.matches("0,.*,floor,.*"))
                // The last column is the ratio to the floor.
                .map(row -> row.substring(0, row.lastIndexOf(',')))
                .toList();
    assertThat(others.apply(rows.stream())).isEqualTo(others.apply(undisturbed.lines()));
  }

  @Test
  void anAggregatorThatKeepsCrashingFailsItsPointAlone() {
    var crashes = new CountDownLatch(2);
    // More workers than the other point has tasks, as those wait.
    Snapshot end =
        run(
            12,
            (task, heartbeat) -> {
              if (task instanceof Task.Trials trials) {
                if (trials.plan().model().alpha().get(1) == 6) {
                  if (trials.first() > 0) {
                    return healthy(task, heartbeat);
                  }
                  crashes.countDown();
                  return WRONG_KIND;
                }
                // The other point merges nothing meanwhile, so its own count of crashes is never
                // reset.
                crashes.await();
                Thread.sleep(100);
              }
              return healthy(task, heartbeat);
            },
            "engine.attempts=2");
    assertThat(end.failures("dir"))
        .singleElement()
        .asString()
        .contains("point 0", "the merging of its trials");
    assertThat(ResultsCsv.of(end)).endsWith(undisturbed.substring(undisturbed.indexOf("\n1,5,")));
  }

  @Test
  void solvesOfTheEllipsoidTakeAWorkerAndHaveADeadline() {
    var running = new AtomicInteger();
    var most = new AtomicInteger();
    run(
        1,
        (task, heartbeat) -> {
          most.accumulateAndGet(running.incrementAndGet(), Math::max);
          Thread.sleep(kindOf(task).equals("Solve") ? 30 : 1);
          TaskResult result = healthy(task, heartbeat);
          running.decrementAndGet();
          return result;
        });
    assertThat(most).hasValue(1);

    var stuck = new AtomicBoolean();
    var replaced = new CountDownLatch(1);
    Snapshot end =
        run(
            2,
            (task, heartbeat) -> {
              if (kindOf(task).equals("Solve") && !stuck.getAndSet(true)) {
                replaced.await();
              }
              return healthy(task, heartbeat);
            },
            "engine.deadline=500ms");
    replaced.countDown();
    assertRecovered(end, 1);
  }

  private static String kindOf(Task task) {
    return (task instanceof Task.BoundPart part ? part.task() : task).getClass().getSimpleName();
  }

  private static void assertRecovered(Snapshot end, long leastRetries) {
    assertThat(ResultsCsv.of(end)).isEqualTo(undisturbed);
    assertThat(end.activity().retries()).isGreaterThanOrEqualTo(leastRetries);
  }

  private static TaskResult healthy(Task task, Heartbeat heartbeat) {
    return task.run(Studies.ESTIMATORS, heartbeat);
  }

  private static Snapshot run(int workers, Fault fault, String... settings) {
    StudyFile file =
        Studies.file(
            STUDY,
            Stream.concat(Stream.of("engine.back-off=5ms"), Stream.of(settings))
                .toArray(String[]::new));
    TaskRunner runner =
        (task, heartbeat) -> {
          try {
            return fault.run(task, heartbeat);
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
            runner,
            KeptAnswers.NONE,
            null)) {
      assertThat(engine.await(Duration.ofMinutes(1))).isTrue();
      return engine.stop();
    }
  }
}
