package org.changebound.study.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the engine of one process is doing. Nothing here enters a result.
 *
 * @param paces for each point; none where the run is read from its directory
 * @param throughput over this process's time
 */
public record Activity(
    double seconds,
    long retries,
    List<Node> nodes,
    Forecast forecast,
    Operations operations,
    History history,
    List<PointPace> paces,
    List<Throughput> throughput,
    @Nullable String joinCommand) {
  public static final Activity NONE = before(History.NONE);

  /** One machine: this one, or a remote worker. */
  public record Node(
      String name, int workers, int busy, long tasks, long trials, double trialsPerSecond) {}

  /** The means over a stretch of time that ends so many seconds into the process. */
  public record Throughput(double seconds, double trialsPerSecond, double busyWorkers) {}

  /** Where no engine has reported yet. */
  public static Activity before(History history) {
    return new Activity(
        0, 0, List.of(), Forecast.NONE, Operations.NONE, history, List.of(), List.of(), null);
  }

  public int workers() {
    return nodes.stream().mapToInt(Node::workers).sum();
  }

  public double trialsPerSecond() {
    return nodes.stream().mapToDouble(Node::trialsPerSecond).sum();
  }

  /** Only a run that listens for workers can be without any. */
  public boolean lacksWorkers() {
    return joinCommand != null && workers() == 0;
  }

  /** Without what only the live page needs, and with another history. */
  public Activity brief(History other) {
    return new Activity(
        seconds, retries, nodes, forecast, operations, other, List.of(), List.of(), joinCommand);
  }

  /** Once the engine has stopped. */
  public Activity ended(History other) {
    return new Activity(
        seconds, retries, nodes, forecast, Operations.NONE, other, paces, throughput, null);
  }
}
