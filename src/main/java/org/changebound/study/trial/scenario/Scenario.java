package org.changebound.study.trial.scenario;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Optional;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.estimator.exact.PlaceSolver;

/**
 * A way to draw series together with their truth. To add one, implement this as a record and list
 * it in {@link Scenarios}. Its components and its type's name are stored with a run. Equal
 * scenarios must draw the same series from the same seed.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public interface Scenario {
  int MAX_LENGTH = 1_000_000;
  int MAX_CHANGES = 10_000;

  /** The samples in a series, and its true number of changes. */
  record Shape(int length, int changes) {}

  /** Tells it from every other scenario. Its work is stored under this, so it can never change. */
  String key();

  /** Empty if only the trials can tell. */
  Optional<Shape> shape();

  /** The most samples that one of its series can have. */
  default int longest() {
    return shape().map(Shape::length).orElse(MAX_LENGTH);
  }

  /** Roughly the inner-loop steps of one trial. It sets the batch size, so it can never change. */
  long steps();

  /** The prior that the truth is drawn from, if any. Only then are there bounds and a posterior. */
  default Optional<Model> prior() {
    return Optional.empty();
  }

  /** The name of the user's generator that draws it, if one does. */
  default Optional<String> usersGenerator() {
    return Optional.empty();
  }

  /** Why it has no best possible error, as a clause; empty if it has a {@link #placeSolver}. */
  default Optional<String> whyNoBest() {
    return Optional.of("the law of the places is not known");
  }

  default PlaceSolver placeSolver(long expectedSeries, Heartbeat heartbeat) {
    throw new IllegalStateException("this scenario's places have no known law");
  }

  /** Opens the trials of a range. Unless solving is true, nobody asks for their posterior. */
  Trials open(TrialRange range, boolean solving, Heartbeat heartbeat);
}
