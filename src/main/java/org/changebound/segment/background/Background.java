package org.changebound.segment.background;

import java.util.List;

/** One way in which the logarithm of a rate may move between its steps. */
public interface Background {
  /** As {@code --background} takes it. */
  String name();

  /** What it is, as a phrase such as "a steady trend". */
  String description();

  /** Its hyperparameters, with ranges that suit a series of so many rows. */
  List<Hyperparameter> constants(int rows);

  /** Its law, given a value for each of its constants. */
  Dynamics dynamics(double[] constants, int rows);

  /**
   * What it must gain in log evidence, as its hyperparameters are tuned and not integrated out.
   * Integrating one out over its range would cost 2 to 3.
   */
  default double cost(int rows) {
    return 2.5 * constants(rows).size();
  }

  default double[] guesses(int rows) {
    return constants(rows).stream().mapToDouble(Hyperparameter::guess).toArray();
  }
}
