package org.changebound.study.result;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.Checkpoint;

/**
 * One point's bounds. Each wanted bound is either found, or unfinished with what it has kept.
 *
 * @param sharesDone of those bounds under way that can tell. These are not stored.
 */
public record BoundProgress(
    Bounds found, Map<Bound, Checkpoint> unfinished, Map<Bound, Double> sharesDone) {
  public static BoundProgress none(List<Bound> wanted) {
    return new BoundProgress(
        new Bounds(Map.of()),
        wanted.stream().collect(Collectors.toMap(bound -> bound, bound -> Checkpoint.EMPTY)),
        Map.of());
  }

  public boolean done() {
    return unfinished.isEmpty();
  }

  public BoundProgress with(Bound bound, Checkpoint kept) {
    Map<Bound, Checkpoint> newer = new HashMap<>(unfinished);
    newer.put(bound, kept);
    return new BoundProgress(found, newer, sharesDone);
  }

  public BoundProgress withShareDone(Bound bound, double share) {
    Map<Bound, Double> newer = new HashMap<>(sharesDone);
    newer.put(bound, share);
    return new BoundProgress(found, unfinished, newer);
  }

  public BoundProgress with(Bound bound, BoundValue value) {
    Map<Bound, BoundValue> values = new HashMap<>(found.values());
    values.put(bound, value);
    Map<Bound, Checkpoint> rest = new HashMap<>(unfinished);
    rest.remove(bound);
    return new BoundProgress(new Bounds(values), rest, sharesDone);
  }
}
