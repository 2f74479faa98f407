package org.changebound.study.schedule;

import org.changebound.study.bound.Stage;

/** A stage of a point's bounds, with the address by which its results find their way back. */
public record StageRequest(Address address, Stage<?> stage) {
  /** Who gathers a stage's results. */
  public enum Gatherer {
    AGGREGATOR,
    SUPREMUM
  }

  /** Each gatherer numbers its own stages. */
  public record Address(Gatherer gatherer, int number) {}

  public Task task(long index) {
    return new Task.BoundPart(address, index, stage.task().apply(index));
  }
}
