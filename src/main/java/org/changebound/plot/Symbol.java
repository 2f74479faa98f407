package org.changebound.plot;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * How a curve is told from others without its colour: by the shape of its marks, and its dashes.
 *
 * @param outline of a mark about the origin, with y upwards and a size of about 1; none for a
 *     circle
 * @param dashes the lengths of a stroke and a gap in turn, in pixels; none for a solid line
 */
public record Symbol(List<Corner> outline, List<Integer> dashes) {
  public record Corner(double x, double y) {}

  public static final Symbol PLAIN = new Symbol(List.of(), List.of());

  private static final List<List<Corner>> SHAPES =
      List.of(
          List.of(),
          star(4, 45, 1.25, 0),
          star(3, 90, 1.45, 0),
          star(4, 0, 1.35, 0),
          star(3, 270, 1.45, 0),
          cross(0),
          cross(45),
          star(5, 90, 1.65, 0.4),
          star(3, 180, 1.45, 0),
          star(3, 0, 1.45, 0),
          corners(-1, 1.2, 1, 1.2, -1, -1.2, 1, -1.2),
          corners(-1.3, 1, -1.3, -1, 1.3, 1, 1.3, -1));
  // Their number has no factor in common with that of the shapes, so 60 curves all differ.
  private static final List<List<Integer>> DASHES =
      List.of(List.of(), List.of(6, 3), List.of(2, 2), List.of(8, 2, 2, 2), List.of(12, 3));

  /** For the curves 0, 1, 2 and so on. */
  public static Symbol of(int curve) {
    return new Symbol(SHAPES.get(curve % SHAPES.size()), DASHES.get(curve % DASHES.size()));
  }

  /** For limits, such as floors and bounds, whose marks are bars and which no curve's resemble. */
  public static Symbol ofLimit(int limit) {
    List<Corner> bar = corners(-1.8, 0.3, 1.8, 0.3, 1.8, -0.3, -1.8, -0.3);
    double[] degrees = {0, 45, -45, 90};
    return new Symbol(
        bar.stream().map(at -> turned(at, degrees[limit % degrees.length])).toList(),
        DASHES.get(limit % DASHES.size()));
  }

  /** A regular polygon, with notches at the given share of its radius unless that is 0. */
  private static List<Corner> star(int points, double degrees, double radius, double notch) {
    int count = notch == 0 ? points : 2 * points;
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                turned(
                    new Corner(notch > 0 && i % 2 == 1 ? notch * radius : radius, 0),
                    degrees + 360.0 * i / count))
        .toList();
  }

  private static List<Corner> cross(double degrees) {
    return IntStream.range(0, 4)
        .boxed()
        .flatMap(
            arm ->
                corners(1.4, -0.35, 1.4, 0.35, 0.35, 0.35).stream()
                    .map(at -> turned(at, degrees + 90 * arm)))
        .toList();
  }

  private static List<Corner> corners(double... pairs) {
    return IntStream.range(0, pairs.length / 2)
        .mapToObj(i -> new Corner(pairs[2 * i], pairs[2 * i + 1]))
        .toList();
  }

  private static Corner turned(Corner at, double degrees) {
    double cos = FastMath.cos(Math.toRadians(degrees));
    double sin = FastMath.sin(Math.toRadians(degrees));
    return new Corner(cos * at.x - sin * at.y, sin * at.x + cos * at.y);
  }
}
