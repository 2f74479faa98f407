package org.changebound.plot;

import java.util.List;
import org.changebound.plot.Canvas.Anchor;
import org.changebound.plot.Canvas.Spot;

/** Draws a heat map's cells, with their values where those fit, and its colour bar. */
final class HeatMapPainter {
  /** What the bar and its labels take, to the right of the panel. */
  static final int BAR_ROOM = 56;

  private static final int BAR_STEPS = 48;
  private static final int TEXT_SIZE = 11;
  private static final double CHARACTER_WIDTH = 6.4;

  private HeatMapPainter() {}

  static void paint(Canvas canvas, PanelArea area, HeatMap map) {
    int longest = map.cells().stream().mapToInt(cell -> cell.text().length()).max().orElse(0);
    for (HeatMap.Cell cell : map.cells()) {
      Spot from = area.spot(cell.x() - 0.5, cell.y() + 0.5);
      Spot to = area.spot(cell.x() + 0.5, cell.y() - 0.5);
      box(canvas, from, to, cell.colour());
      if (to.x() - from.x() >= CHARACTER_WIDTH * longest + 2 && to.y() - from.y() > TEXT_SIZE) {
        var middle = new Spot((from.x() + to.x()) / 2, (from.y() + to.y()) / 2 + 4);
        canvas.text(cell.text(), middle, Anchor.MIDDLE, TEXT_SIZE, cell.ink(), false);
      }
    }
    double left = area.left() + area.width() + 10;
    double height = area.panel().height();
    for (int step = 0; step < BAR_STEPS; step++) {
      double foot = area.bottom() - height * step / BAR_STEPS;
      box(
          canvas,
          new Spot(left, foot - height / BAR_STEPS),
          new Spot(left + 12, foot),
          HeatMap.colourAt((step + 0.5) / BAR_STEPS));
    }
    for (Scale.Tick tick : map.scale().ticks()) {
      double y = area.bottom() - height * map.scale().fraction(tick.value());
      canvas.line(List.of(new Spot(left + 12, y), new Spot(left + 15, y)), Figure.GREY, 1);
      canvas.text(
          tick.label(), new Spot(left + 18, y + 4), Anchor.START, TEXT_SIZE, Figure.GREY, false);
    }
  }

  private static void box(Canvas canvas, Spot from, Spot to, int colour) {
    canvas.shape(
        List.of(from, new Spot(to.x(), from.y()), to, new Spot(from.x(), to.y())), colour, false);
  }
}
