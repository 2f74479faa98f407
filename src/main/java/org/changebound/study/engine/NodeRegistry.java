package org.changebound.study.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.study.result.Activity;
import org.changebound.study.schedule.Ticket;
import org.jspecify.annotations.Nullable;

/** The machines at a run's disposal, what each is running, and how fast each is. */
final class NodeRegistry {
  // Throughput is averaged over this many of the supervisor's ticks.
  private static final int RATE_SAMPLES = 20;

  record Attempt(long id, int number) {}

  /** A task on one machine. */
  record Held(String node, Ticket ticket, long sinceNanos) {
    double seconds(long nanos) {
      return (double) (nanos - sinceNanos) / 1e9;
    }
  }

  private record Sample(long nanos, long trials) {}

  private static final class Node {
    final String label;
    final int workers;
    final Consumer<WorkerPool.Command> pool;
    final Map<Attempt, Held> running = new HashMap<>();
    final Deque<Sample> samples = new ArrayDeque<>();
    long tasks;
    long trials;

    Node(String label, int workers, Consumer<WorkerPool.Command> pool) {
      this.label = label;
      this.workers = workers;
      this.pool = pool;
    }
  }

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private int workers;
  private long trials;
  // Of the attempts that have ended, however they did.
  private double busySeconds;

  int workers() {
    return workers;
  }

  /** A node is shown by its host, and not by its port, which is another each time that it joins. */
  void add(String name, String host, int nodeWorkers, Consumer<WorkerPool.Command> pool) {
    Set<String> taken = nodes.values().stream().map(node -> node.label).collect(Collectors.toSet());
    String label =
        IntStream.iterate(1, i -> i + 1)
            .mapToObj(i -> i == 1 ? host : host + "#" + i)
            .filter(each -> !taken.contains(each))
            .findFirst()
            .orElseThrow();
    nodes.put(name, new Node(label, nodeWorkers, pool));
    workers += nodeWorkers;
  }

  /** How a node is shown; empty if it has not joined. */
  Optional<String> label(String name) {
    return Optional.ofNullable(nodes.get(name)).map(node -> node.label);
  }

  /** Removes a node, and returns what it was running. */
  Set<Attempt> remove(String name) {
    Node node = nodes.remove(name);
    if (node == null) {
      return Set.of();
    }
    workers -= node.workers;
    node.running.values().forEach(this::charge);
    return node.running.keySet();
  }

  /** Gives each free worker a task, while there are any. A fast node is free more often. */
  void fill(Supplier<Optional<Ticket>> work, Function<Ticket, Assignment> assignment) {
    for (Node node : nodes.values()) {
      while (node.running.size() < node.workers) {
        Optional<Ticket> next = work.get();
        if (next.isEmpty()) {
          return;
        }
        node.running.put(
            new Attempt(next.get().id(), next.get().attempt()),
            new Held(node.label, next.get(), System.nanoTime()));
        node.pool.accept(new WorkerPool.Assign(assignment.apply(next.get())));
      }
    }
  }

  /** Frees the worker of an attempt that has ended. */
  void release(String name, AttemptResult ended) {
    Node node = nodes.get(name);
    if (node != null) {
      charge(node.running.remove(new Attempt(ended.id(), ended.attempt())));
    }
  }

  private void charge(@Nullable Held ended) {
    busySeconds += ended == null ? 0 : ended.seconds(System.nanoTime());
  }

  List<Held> held() {
    return nodes.values().stream().flatMap(node -> node.running.values().stream()).toList();
  }

  /** The time for which workers have held tasks, on all machines that there have been. */
  double busySeconds(long nanos) {
    return busySeconds + held().stream().mapToDouble(each -> each.seconds(nanos)).sum();
  }

  /** On all machines that there have been. */
  long trials() {
    return trials;
  }

  void credit(String name, long more) {
    trials += more;
    Node node = nodes.get(name);
    if (node != null) {
      node.tasks++;
      node.trials += more;
    }
  }

  boolean isRunning(long id) {
    return nodes.values().stream()
        .flatMap(node -> node.running.keySet().stream())
        .anyMatch(attempt -> attempt.id == id);
  }

  /** Cancels every attempt whose result is no longer wanted. */
  void cancelUnless(LongPredicate wanted) {
    for (Node node : nodes.values()) {
      for (Attempt attempt :
          node.running.keySet().stream().filter(each -> !wanted.test(each.id)).toList()) {
        charge(node.running.remove(attempt));
        node.pool.accept(new WorkerPool.Cancel(attempt.id));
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
              node.label, node.workers, node.running.size(), node.tasks, node.trials, rate));
    }
    return all;
  }
}
