package org.changebound.study.result;

import java.util.List;

/**
 * How the engine is doing. Nothing here is stored or enters a result.
 *
 * @param secondsPerTrial for each point, on one worker; NaN where it is not known yet
 */
public record Activity(double seconds, long retries, List<Node> nodes, double[] secondsPerTrial) {
  public static final Activity NONE = new Activity(0, 0, List.of(), new double[0]);

  /** One machine: this one, or a remote worker. */
  public record Node(
      String name, int workers, int busy, long tasks, long trials, double trialsPerSecond) {}

  public int workers() {
    return nodes.stream().mapToInt(Node::workers).sum();
  }

  public double trialsPerSecond() {
    return nodes.stream().mapToDouble(Node::trialsPerSecond).sum();
  }
}
