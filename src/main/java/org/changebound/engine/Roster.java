package org.changebound.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.changebound.result.Activity;
import org.changebound.work.Task;

/** The machines at a run's disposal, what each is running, and how fast each is. */
final class Roster {
  // Throughput is averaged over this many of the supervisor's ticks.
  private static final int RATE_SAMPLES = 20;

  private record Sample(long nanos, long trials) {}

  private static final class Node {
    final String name;
    final int workers;
    final Consumer<WorkerPool.Command> pool;
    // The attempt that holds a place, by ticket.
    final Map<Long, Integer> running = new HashMap<>();
    // Written off, and so holding no place, but possibly still computing.
    final Set<Long> writtenOff = new HashSet<>();
    final Deque<Sample> samples = new ArrayDeque<>();
    long tasks;
    long trials;

    Node(String name, int workers, Consumer<WorkerPool.Command> pool) {
      this.name = name;
      this.workers = workers;
      this.pool = pool;
    }
  }

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private int workers;

  int workers() {
    return workers;
  }

  void add(String name, int nodeWorkers, Consumer<WorkerPool.Command> pool) {
    nodes.put(name, new Node(name, nodeWorkers, pool));
    workers += nodeWorkers;
  }

  /** Removes a node, and returns the tickets that it was running. */
  Set<Long> remove(String name) {
    Node node = nodes.remove(name);
    if (node == null) {
      return Set.of();
    }
    workers -= node.workers;
    return node.running.keySet();
  }

  /** Gives each free worker a task, while there are any. A fast node is free more often. */
  void fill(Supplier<Optional<Assignment>> work) {
    for (Node node : nodes.values()) {
      while (node.running.size() < node.workers) {
        Optional<Assignment> next = work.get();
        if (next.isEmpty()) {
          return;
        }
        node.running.put(next.get().id(), next.get().attempt());
        node.pool.accept(new WorkerPool.Assign(next.get()));
      }
    }
  }

  /** Frees the place that a report's attempt held. */
  void release(String name, AttemptResult report) {
    Node node = nodes.get(name);
    if (node != null
        && node.running.remove(report.id(), report.attempt())
        && report instanceof AttemptResult.Failed) {
      node.writtenOff.add(report.id());
    }
  }

  void credit(String name, Task task) {
    Node node = nodes.get(name);
    if (node != null) {
      node.tasks++;
      node.trials += task instanceof Task.Trials trials ? trials.count() : 0;
    }
  }

  /** Cancels every attempt whose result is no longer wanted. */
  void cancelUnless(LongPredicate wanted) {
    for (Node node : nodes.values()) {
      for (Set<Long> ids : List.of(node.running.keySet(), node.writtenOff)) {
        for (long id : ids.stream().filter(id -> !wanted.test(id)).toList()) {
          ids.remove(id);
          node.pool.accept(new WorkerPool.Cancel(id));
        }
      }
    }
  }

  List<Activity.Node> sample(long nanos) {
    List<Activity.Node> all = new ArrayList<>();
    for (Node node : nodes.values()) {
      node.samples.add(new Sample(nanos, node.trials));
      Sample oldest =
          node.samples.size() > RATE_SAMPLES ? node.samples.remove() : node.samples.element();
      double rate =
          (double) (node.trials - oldest.trials) * 1e9 / (double) Math.max(nanos - oldest.nanos, 1);
      all.add(
          new Activity.Node(
              node.name, node.workers, node.running.size(), node.tasks, node.trials, rate));
    }
    return all;
  }
}
