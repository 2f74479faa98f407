package org.changebound.study.bound;

import java.util.List;
import java.util.Optional;
import org.changebound.model.Model;
import org.changebound.model.Parameter;

/**
 * A lower bound on the mean square error. To add one, implement this and list it in {@link
 * BoundRegistry}; the store, tables, JSON, help, figures and the page follow.
 */
public interface Bound {
  /** Its name in studies, results and run directories, such as {@code ziv-zakai}. */
  String name();

  /** Its name in legends. */
  default String title() {
    return name();
  }

  /** Its name over a column of a table. */
  default String heading() {
    return name();
  }

  /** Raise it for the models whose value changes: resumed runs then compute those again. */
  default int version(Model model) {
    return 1;
  }

  /** Whether each value lies under its parameter's error, and so feeds {@code floor}. */
  default boolean isFloor() {
    return true;
  }

  /** Whether it comes from simulation, and so has a budget and a small chance of being too high. */
  default boolean isStatistical() {
    return false;
  }

  /** Whether it is computed where no bounds are named. */
  default boolean isDefault(Model model) {
    return true;
  }

  /** The parameters that it covers. */
  List<Parameter> parameters(Model model);

  /** Why it cannot be given for a model, if so. */
  default Optional<Obstacle> obstacle(Model model) {
    return Optional.empty();
  }

  /**
   * A guess at its cost, good to a factor of about three; for a statistical one, its usual budget.
   */
  double coreSeconds(Model model);

  /** The same guess for work that it shares with other bounds, which the first of them orders. */
  default double sharedCoreSeconds(Model model) {
    return 0;
  }

  /** Orders its tasks. The value must depend on the model and the budget alone, to the last bit. */
  Pending<BoundValue> compute(BoundContext context);

  /**
   * Why a bound does not apply.
   *
   * @param key the setting at fault
   * @param reason a clause that follows the bound's name
   */
  record Obstacle(String key, String reason) {}
}
