package org.changebound.study.report;

import java.util.List;
import java.util.stream.Stream;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.Snapshot;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** A run's progress: the answer of {@code status} and of /api/status. */
public record RunStatus(
    String name,
    String state,
    long trialsDone,
    long trialsTotal,
    long pointsDone,
    long pointsTotal,
    long pointsFailed,
    long boundsDone,
    double fractionDone,
    double trialsPerSecond,
    double secondsElapsed,
    @Nullable Double secondsLeft,
    long retries,
    List<Node> nodes,
    List<String> failures,
    long trialsFailed,
    List<String> warnings) {
  /** One machine. */
  public record Node(
      String name, int workers, int busy, long tasks, long trials, double trialsPerSecond) {}

  public static RunStatus of(Snapshot run, String directory) {
    double left = Forecast.of(run).secondsLeft();
    return new RunStatus(
        run.study().name(),
        run.state().label(),
        run.trialsDone(),
        run.trialsTotal(),
        run.pointsFinished(),
        run.points().size(),
        run.pointsFailed(),
        run.boundsFinished(),
        run.fractionDone(),
        run.activity().trialsPerSecond(),
        run.activity().seconds(),
        Double.isFinite(left) ? left : null,
        run.retries(),
        run.activity().nodes().stream()
            .map(
                node ->
                    new Node(
                        node.name(),
                        node.workers(),
                        node.busy(),
                        node.tasks(),
                        node.trials(),
                        node.trialsPerSecond()))
            .toList(),
        run.failures(directory),
        run.trialsFailed(),
        EstimatorWarnings.of(run, directory));
  }

  public String text() {
    var text = new StringBuilder("%s: %s\n".formatted(name, state));
    if (trialsTotal > 0) {
      text.append(
          "  trials  %s of %s (%s%%)\n"
              .formatted(
                  Text.grouped(trialsDone), Text.grouped(trialsTotal), (int) (100 * fractionDone)));
    }
    text.append("  bounds  %s of %s\n".formatted(boundsDone, Text.count(pointsTotal, "point")));
    text.append("  points  %s complete, %s failed\n".formatted(pointsDone, pointsFailed));
    Stream.concat(failures.stream(), warnings.stream())
        .forEach(line -> text.append("  ").append(line).append('\n'));
    return Text.printable(text.toString());
  }
}
