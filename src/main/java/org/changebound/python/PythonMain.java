package org.changebound.python;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.changebound.base.Daemons;
import org.changebound.plan.PlanJson;
import org.changebound.plan.PlanReport;
import org.changebound.plan.PlanResult;
import org.changebound.process.Interrupts;
import org.changebound.process.ThisProcess;
import org.changebound.process.WarmUp;
import org.changebound.service.BoundService;
import org.changebound.service.Options;
import org.changebound.service.PlanService;
import org.changebound.study.result.Snapshot;
import org.changebound.text.Report;

/**
 * The process behind the Python package. With "calls" it answers many calls at once, and with "run"
 * it runs one study. Either ends when its input does, so it cannot outlive the interpreter.
 */
public final class PythonMain {
  // For a run to store its work.
  private static final Duration GRACE = Duration.ofSeconds(30);

  private PythonMain() {}

  public static void main(String[] arguments) {
    ThisProcess.prepare();
    var pipe =
        new PythonPipe(
            new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.out));
    // A user's Java estimator must stay out of the pipe.
    System.setIn(InputStream.nullInputStream());
    System.setOut(System.err);
    pipe.send(0, Map.of(), PythonCall.NOTHING);
    try {
      if (arguments[0].equals("run")) {
        runStudy(pipe);
      } else {
        serveCalls(pipe);
      }
    } catch (OutOfMemoryError tooLong) {
      System.err.println("The data do not fit in Java's memory. Set JAVA_OPTS=-Xmx4g, or more.");
    }
    Interrupts.exit(0);
  }

  private static void serveCalls(PythonPipe pipe) {
    var open = new AtomicInteger();
    boolean warming = false;
    for (Optional<PythonCall> next = pipe.next(); next.isPresent(); next = pipe.next()) {
      PythonCall call = next.get();
      open.incrementAndGet();
      if (!warming && call.text("call").equals("segment")) {
        warming = true;
        SegmentWarmUp.start(() -> open.get() > 0);
      }
      Runnable work =
          () -> {
            call.serve(() -> answer(call));
            open.decrementAndGet();
          };
      new Thread(work, "changebound-call").start();
    }
  }

  private static void runStudy(PythonPipe pipe) {
    Interrupts.install();
    WarmUp.start();
    Optional<PythonCall> only = pipe.next();
    var hungUp = new CompletableFuture<Boolean>();
    Daemons.named("python").newThread(() -> hungUp.complete(pipe.next().isEmpty())).start();
    var unused =
        hungUp.thenRunAsync(
            () -> Runtime.getRuntime().halt(ThisProcess.INTERRUPTED),
            CompletableFuture.delayedExecutor(GRACE.toSeconds(), TimeUnit.SECONDS));
    only.ifPresent(
        call ->
            call.serve(
                () -> new PythonRun(call, () -> hungUp.isDone() || Interrupts.requested()).run()));
  }

  private static void answer(PythonCall call) {
    switch (call.text("call")) {
      case "segment" -> new PythonSegment(call).run();
      case "plan" -> plan(call);
      case "bound" -> bound(call);
      case "figure" -> new PythonReport(call).figure();
      case "table" -> new PythonReport(call).table();
      case "answers" -> new PythonReport(call).answers();
      default -> throw new IllegalArgumentException(call.text("call"));
    }
  }

  private static void plan(PythonCall call) {
    Options options = call.options();
    PlanResult answer = PlanService.answer(options);
    PlanService.draw(options, answer);
    Report report = Report.of(PlanReport.text(answer, options.caller()));
    call.send(PythonCall.answer(PlanJson.of(answer), report, List.of()), PythonCall.NOTHING);
  }

  private static void bound(PythonCall call) {
    BoundService.Answer answer =
        BoundService.answer(call.options(), call.progress(call.messages()));
    answer.run().ifPresent(Snapshot::requireNoFailedBound);
    List<String> notes =
        PythonCaller.notes(answer.run().map(Snapshot::boundNotes).orElse(Map.of()));
    call.send(PythonCall.answer(answer.json(), answer.report(), notes), PythonCall.NOTHING);
  }
}
