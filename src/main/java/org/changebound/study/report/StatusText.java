package org.changebound.study.report;

import java.util.List;
import java.util.stream.Stream;
import org.changebound.study.result.Cost;
import org.changebound.study.result.Event;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.Operations;
import org.changebound.study.result.Snapshot;
import org.changebound.text.Text;

/** What {@code status} prints for people. Its JSON has the lists in full. */
public final class StatusText {
  private static final int MOST_LINES = 8;

  private final StringBuilder text = new StringBuilder();

  private StatusText() {}

  public static String of(Snapshot run, String directory) {
    RunStatus status = RunStatus.of(run, directory);
    var page = new StatusText();
    page.text.append("%s: %s\n".formatted(status.name(), status.state()));
    page.addProgress(status, run.forecast());
    if (run.activity().lacksWorkers()) {
      page.add("workers", "none; to lend a machine's cores: " + status.joinCommand());
    } else if (!status.nodes().isEmpty()) {
      page.addOperations(status);
    }
    page.addCost(status.cost());
    List<Event> events = status.events();
    page.add(
        "events",
        events.stream()
            .skip(Math.max(0, events.size() - MOST_LINES))
            .map(event -> event.time() + "  " + event.text()));
    Stream.concat(status.failures().stream(), status.warnings().stream())
        .forEach(line -> page.text.append("  ").append(line).append('\n'));
    return Text.printable(page.text.toString());
  }

  private void addProgress(RunStatus status, Forecast forecast) {
    add(
        "work",
        (int) (100 * status.workDone())
            + "% done"
            + forecast.timeLeft().map(left -> ", " + left + " left").orElse(""));
    if (status.trialsTotal() > 0) {
      add(
          "trials",
          "%s of %s (%s%%)"
              .formatted(
                  Text.grouped(status.trialsDone()),
                  Text.grouped(status.trialsTotal()),
                  (int) (100 * status.fractionDone())));
    }
    add(
        "bounds",
        status.boundsDone()
            + " of "
            + Text.count(status.pointsTotal(), "point")
            + (status.pointsProvisional() == 0
                ? ""
                : "; the floor can still rise at " + Text.grouped(status.pointsProvisional())));
    add("points", "%s complete, %s failed".formatted(status.pointsDone(), status.pointsFailed()));
  }

  private void addOperations(RunStatus status) {
    Operations now = status.operations();
    add(
        "workers",
        "%s of %s busy, on %s"
            .formatted(
                status.nodes().stream().mapToInt(RunStatus.Node::busy).sum(),
                status.nodes().stream().mapToInt(RunStatus.Node::workers).sum(),
                Text.count(status.nodes().size(), "machine")));
    add("queue", now.queue().describe());
    add(
        "tasks",
        now.tasks().stream()
            .map(
                task ->
                    "%s, point %s, %s: %s, for %s"
                        .formatted(
                            task.node(),
                            task.point(),
                            task.work(),
                            task.task(),
                            Text.duration(task.seconds()))));
    add(
        "actors",
        now.actors().stream()
            .map(
                actor ->
                    "%s of point %s: %s".formatted(actor.kind(), actor.point(), actor.state())));
  }

  private void addCost(Cost cost) {
    if (cost.seconds() > 0) {
      add("cost", cost.describe());
      add(
          "",
          cost.breakdown().stream()
              .filter(part -> part.coreSeconds() >= 0.005 * cost.coreSeconds())
              .map(
                  part ->
                      "%3s%%  %s"
                          .formatted(
                              Math.round(100 * part.coreSeconds() / cost.coreSeconds()),
                              part.name())));
    }
  }

  private void add(String label, String line) {
    add(label, Stream.of(line));
  }

  private void add(String label, Stream<String> lines) {
    List<String> all = lines.toList();
    for (int i = 0; i < Math.min(all.size(), MOST_LINES); i++) {
      text.append("  %-7s %s\n".formatted(i == 0 ? label : "", all.get(i)));
    }
    if (all.size() > MOST_LINES) {
      text.append("          and more, which the JSON lists\n");
    }
  }
}
