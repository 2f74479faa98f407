package org.changebound.study.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;

/**
 * The work that the bounds have left. Each starts from its own guess at its cost. As bounds report
 * their shares done, the time that those took corrects the guesses for all points.
 */
final class BoundForecast {
  // A bound's own guess counts as much as a timing of this many seconds.
  private static final double WEIGHT_OF_A_GUESS = 0.3;
  // Work that has outlasted its guess is taken to need this share of its time once more.
  private static final double OVERRUN = 0.3;

  /** One bound at one point. */
  private static final class Item {
    final Price price;
    final double guess;
    final Price workersUsed = new Price();
    double share;
    double shareAtStart;
    // Of finished tasks: in all, and since the share last rose.
    double seconds;
    double unpaidSeconds;
    double runningSeconds;
    double busyAtLastTick;

    Item(Price price, double guess) {
      this.price = price;
      this.guess = guess;
    }

    double cost() {
      return guess * price.valueNearOne(WEIGHT_OF_A_GUESS);
    }

    double left() {
      double underWay = unpaidSeconds + runningSeconds;
      return share >= 1 ? 0 : Math.max(cost() * (1 - share) - underWay, OVERRUN * underWay);
    }

    void reach(double newer) {
      if (newer > share && seconds == 0 && newer < 1) {
        // An earlier process did this much.
        shareAtStart = newer;
      } else if (newer > share) {
        price.add(unpaidSeconds, guess * (newer - share));
        unpaidSeconds = 0;
      }
      share = Math.max(share, newer);
    }
  }

  private final Map<Bound, Price> prices = new HashMap<>();
  private final List<Map<Bound, Item>> items = new ArrayList<>();

  BoundForecast(Study study, List<PointState> stored) {
    for (int point = 0; point < stored.size(); point++) {
      Map<Bound, Item> own = new HashMap<>();
      PointState state = stored.get(point);
      for (List<Bound> bounds : List.of(state.boundsToDo(), state.bounds().found().known())) {
        Workload.boundSeconds(study, point, bounds)
            .forEach(
                (bound, guess) ->
                    own.put(
                        bound,
                        new Item(prices.computeIfAbsent(bound, first -> new Price()), guess)));
      }
      state.bounds().found().known().stream()
          .map(own::get)
          .forEach(item -> item.share = item.shareAtStart = 1);
      items.add(own);
    }
  }

  void timed(int point, Task.BoundPart task, double seconds) {
    Item item = itemOf(point, task);
    item.seconds += seconds;
    item.unpaidSeconds += seconds;
  }

  void advance(int point, PointState state) {
    List<Bound> toDo = state.boundsToDo();
    items
        .get(point)
        .forEach(
            (bound, item) -> {
              if (toDo.contains(bound)) {
                item.reach(Math.min(state.bounds().sharesDone().getOrDefault(bound, 0.0), 0.99));
              } else if (state.bounds().unfinished().containsKey(bound)) {
                // It was given up, which says nothing of its price.
                item.share = 1;
              } else {
                item.reach(1);
              }
            });
  }

  /** Takes note of the tasks that are running now, so long after the last call. */
  void tick(List<Forecaster.Running> running, double interval) {
    items.forEach(point -> point.values().forEach(item -> item.runningSeconds = 0));
    Set<Item> busy = new HashSet<>();
    for (Forecaster.Running each : running) {
      if (each.ticket().task() instanceof Task.BoundPart part) {
        Item item = itemOf(each.ticket().job().point(), part);
        item.runningSeconds += each.seconds();
        busy.add(item);
      }
    }
    for (Item item : busy) {
      double soFar = item.seconds + item.runningSeconds;
      item.workersUsed.add(Math.max(soFar - item.busyAtLastTick, 0), interval);
      item.busyAtLastTick = soFar;
    }
  }

  double leftAt(int point) {
    double left = 0;
    for (Item item : items.get(point).values()) {
      left += item.left();
    }
    return left;
  }

  /** A guess is good to a factor of three, and gets better as more of its bound has been timed. */
  CoreSeconds left() {
    Map<Price, Double> left = new HashMap<>();
    items.forEach(
        point -> point.values().forEach(item -> left.merge(item.price, item.left(), Double::sum)));
    CoreSeconds all = CoreSeconds.ZERO;
    for (var each : left.entrySet()) {
      double timed = each.getKey().allUnits() * each.getKey().valueNearOne(WEIGHT_OF_A_GUESS);
      double untimed = each.getValue() == 0 ? 0 : each.getValue() / (each.getValue() + timed);
      all =
          all.plus(
              CoreSeconds.withinAFactor(each.getValue(), 1.4 + 1.6 * FastMath.pow(untimed, 8)));
    }
    return all;
  }

  /** By the clock, for the bound that takes longest on as many workers as it has been using. */
  double longestSecondsLeft() {
    return all()
        .filter(item -> item.workersUsed.timings() > 0)
        .mapToDouble(item -> item.left() / Math.max(item.workersUsed.value(), 1))
        .max()
        .orElse(0);
  }

  double doneEarlier() {
    return all().mapToDouble(item -> item.cost() * item.shareAtStart).sum();
  }

  private Stream<Item> all() {
    return items.stream().flatMap(point -> point.values().stream());
  }

  private Item itemOf(int point, Task.BoundPart task) {
    return requireNonNull(items.get(point).get(BoundRegistry.parse(task.bound())));
  }
}
