package org.changebound.plot;

import java.util.List;

/** The few marks that a {@link Figure} is made of, in pixels from the top left. */
interface Canvas {
  enum Anchor {
    START,
    MIDDLE,
    END,
    /** Centred, and turned to read upwards. */
    UPRIGHT
  }

  record Spot(double x, double y) {}

  void line(List<Spot> path, int colour, double width, List<Integer> dashes);

  default void line(List<Spot> path, int colour, double width) {
    line(path, colour, width, List.of());
  }

  /** An opaque polygon with a thin edge. */
  void shape(List<Spot> outline, int colour, boolean hollow);

  /** A translucent polygon. */
  void shade(List<Spot> outline, int colour);

  void dot(Spot centre, double radius, int colour, boolean hollow);

  void text(String text, Spot baseline, Anchor anchor, int size, int colour, boolean bold);
}
