package org.changebound.study.trial.scenario;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Optional;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;

/**
 * A way to draw series together with their truth. To add one, implement this as a record and list
 * it in {@link Scenarios}. Equal scenarios must draw the same series from the same seed.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public interface Scenario {
  /** Tells it from every other scenario. Its work is stored under this, so it can never change. */
  String key();

  /** The length of {@link Trial#truth}; the greatest, if that varies. */
  int dimension();

  /** Roughly the inner-loop steps of one trial. It sets the batch size, so it can never change. */
  long steps();

  /** The prior that the truth is drawn from, if any. Only then are there bounds and a posterior. */
  default Optional<Model> prior() {
    return Optional.empty();
  }

  /** Opens the trials of a range. Unless solving is true, nobody asks for their posterior. */
  Trials open(TrialRange range, boolean solving, Heartbeat heartbeat);
}
