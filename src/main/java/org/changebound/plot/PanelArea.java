package org.changebound.plot;

import org.changebound.plot.Canvas.Spot;
import org.changebound.plot.Figure.Panel;

/** Where a panel lies in its figure, in pixels. */
record PanelArea(Panel panel, double left, double top, double width) {
  Spot spot(double x, double y) {
    return new Spot(
        left + width * panel.x().fraction(x), bottom() - panel.height() * panel.y().fraction(y));
  }

  double bottom() {
    return top + panel.height();
  }
}
