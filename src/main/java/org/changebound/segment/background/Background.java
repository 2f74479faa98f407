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

  default double[] guesses(int rows) {
    return constants(rows).stream().mapToDouble(Hyperparameter::guess).toArray();
  }
}
