package org.changebound.study.report;

import java.util.Comparator;
import java.util.List;
import org.changebound.plot.Figure;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;
import org.changebound.plot.Symbol;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.report.RunValues.Method;
import org.changebound.study.spec.Study;

/** How each method of a selection is drawn, the same in every panel. */
final class Curves {
  // Seven, so that colours, shapes and dashes seldom repeat together.
  private static final int[] COLOURS = {
    Figure.VERMILION, Figure.BLUE, Figure.PURPLE, Figure.ORANGE, Figure.SKY, 0x5B3A29, 0x332288
  };

  private final Study study;
  private final List<Method> methods;

  Curves(Selection selection) {
    study = selection.run().study();
    // The floor and the best possible are drawn first, so that they hide nothing.
    methods =
        selection.methods().stream()
            .sorted(Comparator.comparing(method -> isEstimator(study, method)))
            .toList();
  }

  /** In the order of drawing. */
  List<Method> methods() {
    return methods;
  }

  static boolean isEstimator(Study study, Method method) {
    Integer column = method.column();
    return column != null && column < study.estimators().size();
  }

  /** Marks for one place on an axis stand side by side, so that none hides another. */
  static double shift(int drawn, int count) {
    return Math.min(0.8, 0.12 * count) * ((drawn + 0.5) / count - 0.5);
  }

  Series series(Method method, boolean sideBySide, List<Sample> samples) {
    boolean estimator = isEstimator(study, method);
    int rank =
        (int)
            methods.stream()
                .takeWhile(other -> !other.equals(method))
                .filter(other -> isEstimator(study, other) == estimator)
                .count();
    if (estimator) {
      return new Series(
          method.title(),
          COLOURS[rank % COLOURS.length],
          sideBySide ? Style.MARKS : Style.MARKED_LINE,
          Symbol.of(rank),
          samples);
    }
    boolean ribbon = method.column() != null || method.key().equals(Study.FLOOR);
    boolean behindTheFloor = BoundRegistry.find(method.key()).filter(Bound::isFloor).isPresent();
    int colour =
        method.key().equals(Study.FLOOR) || (ribbon && !study.hasModel())
            ? Figure.GREEN
            : ribbon || behindTheFloor ? Figure.GREY : Figure.INK;
    Style style =
        sideBySide
            ? Style.MARKS
            : ribbon ? Style.RIBBON : behindTheFloor ? Style.MARKED_LINE : Style.DASHED;
    return new Series(method.title(), colour, style, Symbol.ofLimit(rank), samples);
  }
}
