package org.changebound.study.schedule;

import org.changebound.study.bound.Bound;
import org.changebound.study.bound.Stage;

/**
 * A stage of a point's bounds, with the address by which its results find their way back.
 *
 * @param bound the one that ordered it
 * @param purpose what its gatherer is doing meanwhile, for people
 */
public record StageRequest(Address address, Bound bound, String purpose, Stage<?> stage) {
  /** Who gathers a stage's results. */
  public enum Gatherer {
    AGGREGATOR,
    SUPREMUM
  }

  /** Each gatherer numbers its own stages. */
  public record Address(Gatherer gatherer, int number) {}

  public Task task(long index) {
    return new Task.BoundPart(address, bound.name(), index, stage.task().apply(index));
  }
}
