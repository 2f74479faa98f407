package org.changebound.study.bound;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.changebound.base.InputException;
import org.changebound.model.Model;
import org.changebound.study.bound.limit.Truncation;
import org.changebound.text.Text;

/** Every bound, in the order of all tables. Of equal floors, the first is named as the source. */
public final class BoundRegistry {
  /** The paper's B*, which has an actor of its own. */
  public static final Bound COVERING = new CoveringBound();

  public static final List<Bound> ALL =
      List.of(
          COVERING,
          new SingleFloor(),
          new JointFloor(),
          new ZivZakaiFloor(),
          new KnownChangesFloor(),
          new LimitFloor(Truncation.LADDER),
          new KnownRatesFloor(),
          new CertifiedFloor());

  private BoundRegistry() {}

  /** The bounds that a model gets where none are named. */
  public static List<Bound> defaults(Model model) {
    return ALL.stream().filter(bound -> bound.isDefault(model)).toList();
  }

  public static List<Bound> defaultFloors(Model model) {
    return defaults(model).stream().filter(Bound::isFloor).toList();
  }

  public static List<String> names() {
    return ALL.stream().map(Bound::name).toList();
  }

  public static Optional<Bound> find(String name) {
    return ALL.stream().filter(bound -> bound.name().equals(name)).findFirst();
  }

  public static Bound parse(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    "bounds", "there is no bound '" + name + "'. " + Text.suggest(name, names())));
  }

  /** The given bounds, once each, in the registry's order. */
  public static List<Bound> inOrder(Collection<Bound> bounds) {
    return ALL.stream().filter(bounds::contains).toList();
  }

  /** Refuses a model for which a bound, asked for by name, cannot be given. */
  public static void require(Bound bound, Model model) {
    Optional<Bound.Obstacle> obstacle = bound.obstacle(model);
    if (obstacle.isPresent()) {
      String others =
          ALL.stream()
              .filter(other -> other.obstacle(model).isEmpty())
              .map(Bound::name)
              .collect(Collectors.joining(", "));
      throw new InputException(
          obstacle.get().key(),
          "the bound '%s' %s. Change the model, or choose from: %s."
              .formatted(bound.name(), obstacle.get().reason(), others));
    }
  }
}
