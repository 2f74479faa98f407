package org.changebound.study.bound;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.changebound.bench.Timing;
import org.changebound.model.Model;

/** bench/range. It is in this package so that it can run the commands in one JVM. */
public final class RangeSuite {
  private static final int CASES = 300;
  // At the usual budget, the certified floor alone would take an hour on two cores.
  private static final double CERTIFIED_BUDGET = 0.05;

  private RangeSuite() {}

  public static void main(String[] arguments) throws IOException {
    long seed = Long.parseLong(arguments[0]);
    String part = arguments.length > 1 ? arguments[1] : "all";
    int first = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 0;
    int last =
        arguments.length > 3
            ? Integer.parseInt(arguments[3])
            : arguments.length > 2 ? first : CASES - 1;
    int failed = 0;
    if (!part.equals("models")) {
      failed += plans(seed, first, last);
    }
    if (!part.equals("plans")) {
      failed += models(seed, first, last);
    }
    System.exit(failed == 0 ? 0 : 1);
  }

  private static int models(long seed, int first, int last) throws IOException {
    Path scratch = Timing.scratch();
    int failed = 0;
    int lengthened = 0;
    for (int number = first; number <= last; number++) {
      Model model = RangeModels.draw(seed, number);
      Path folder = Files.createDirectory(scratch.resolve("model-" + number));
      var check = new RangeCheck(model, folder, CERTIFIED_BUDGET);
      long start = System.nanoTime();
      List<String> faults = check.faults();
      String title =
          "K = %s, T = %s, tau = %s".formatted(model.changes(), model.length(), model.tau());
      failed +=
          report(
              "model " + number + ", " + title,
              start,
              faults,
              "changebound run " + folder.resolve("study.conf"));
      lengthened += check.wasLengthened() ? 1 : 0;
    }
    Timing.say(
        "%d of %d models have faults; %d needed the longer study",
        failed, last - first + 1, lengthened);
    return failed;
  }

  private static int plans(long seed, int first, int last) throws IOException {
    int failed = 0;
    for (int number = first; number <= last; number++) {
      var check = PlanRangeCheck.draw(seed, number);
      long start = System.nanoTime();
      failed += report("plan " + number, start, check.faults(), "changebound " + check.command());
    }
    Timing.say("%d of %d plans have faults", failed, last - first + 1);
    return failed;
  }

  /** Returns 1 if there are faults. */
  private static int report(String title, long startNanos, List<String> faults, String replay) {
    Timing.say(
        "%s: %s, %.1f s",
        title, faults.isEmpty() ? "ok" : "FAULTS", (double) (System.nanoTime() - startNanos) / 1e9);
    faults.forEach(fault -> Timing.say("  %s", fault));
    if (!faults.isEmpty()) {
      Timing.say("  %s", replay);
    }
    return faults.isEmpty() ? 0 : 1;
  }
}
