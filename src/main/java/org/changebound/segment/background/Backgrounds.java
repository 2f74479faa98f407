package org.changebound.segment.background;

import java.util.List;
import java.util.Optional;

/** Every background. The choice among them, the help and the tests follow this list. */
public final class Backgrounds {
  public static final Background FLAT = new Flat();
  public static final Background TREND = new Trend();
  public static final Background SMOOTH = new Smooth();
  public static final Background DRIFT = new Drift();
  private static final Background WANDER = new Wander();
  private static final Background BOTH = new SmoothWander();

  /** Simplest first, as each search starts from the best steps so far. */
  public static final List<Background> ALL = List.of(FLAT, TREND, SMOOTH, DRIFT, WANDER, BOTH);

  private Backgrounds() {}

  /** The background that includes the given one, and adds short-range AR(1) variation. */
  public static Background wandering(Background background) {
    return background.equals(FLAT) || background.equals(WANDER) ? WANDER : BOTH;
  }

  public static Optional<Background> named(String name) {
    return ALL.stream().filter(background -> background.name().equals(name)).findFirst();
  }
}
