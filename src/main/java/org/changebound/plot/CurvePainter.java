package org.changebound.plot;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.changebound.plot.Canvas.Anchor;
import org.changebound.plot.Canvas.Spot;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;

/** Draws a panel's series, and their keys in the legend. */
final class CurvePainter {
  private static final int MAX_MARKED_SAMPLES = 80;
  // More bands than this would hide the curves.
  private static final int MAX_BANDED_CURVES = 4;
  private static final Set<Style> LINES =
      EnumSet.of(Style.LINE, Style.THIN, Style.RIBBON, Style.DASHED, Style.MARKED_LINE);

  private CurvePainter() {}

  static void paint(Canvas canvas, PanelArea area) {
    List<Series> all = area.panel().series();
    boolean crowded =
        all.stream().filter(series -> series.style() == Style.MARKED_LINE).count()
            > MAX_BANDED_CURVES;
    all.forEach(series -> paintIntervals(canvas, area, series, crowded));
    all.forEach(series -> paintSeries(canvas, area, series));
  }

  static void paintKey(Canvas canvas, Series series, Spot at) {
    double y = at.y() - 4;
    if (series.style() != Style.DOTS && series.style() != Style.MARKS) {
      paintLine(canvas, series, List.of(new Spot(at.x(), y), new Spot(at.x() + 36, y)));
    }
    if (EnumSet.of(Style.DOTS, Style.MARKS, Style.MARKED_LINE).contains(series.style())) {
      paintMark(canvas, series, new Spot(at.x() + 18, y), 3.5, false);
    }
    canvas.text(series.label(), new Spot(at.x() + 42, at.y()), Anchor.START, 12, Figure.INK, false);
  }

  private static void paintIntervals(
      Canvas canvas, PanelArea area, Series series, boolean crowded) {
    List<Sample> banded =
        series.samples().stream().filter(sample -> sample.high() > sample.low()).toList();
    boolean bars =
        series.style() == Style.MARKS
            || (series.style() == Style.MARKED_LINE && banded.size() <= MAX_MARKED_SAMPLES);
    Deque<Spot> outline = new ArrayDeque<>();
    for (Sample sample : banded) {
      Spot low = area.spot(sample.x(), sample.low());
      Spot high = area.spot(sample.x(), sample.high());
      outline.addFirst(low);
      outline.addLast(high);
      if (bars) {
        canvas.line(List.of(low, high), series.colour(), 1);
      }
    }
    if (banded.size() > 1 && series.style() != Style.MARKS && !(crowded && bars)) {
      canvas.shade(List.copyOf(outline), series.colour());
    }
  }

  private static void paintSeries(Canvas canvas, PanelArea area, Series series) {
    Scale up = area.panel().y();
    List<Sample> shown = series.samples().stream().filter(sample -> up.shows(sample.y())).toList();
    Style style = series.style();
    if (LINES.contains(style)) {
      paintAboveTheAxis(canvas, area, series, shown);
    }
    boolean marked = style == Style.MARKED_LINE && shown.size() <= MAX_MARKED_SAMPLES;
    for (Sample sample : shown) {
      Spot at = area.spot(sample.x(), sample.y());
      if (style == Style.STEMS) {
        double width = Math.max(1.5, Math.min(6, 0.7 * area.width() / shown.size()));
        canvas.line(List.of(area.spot(sample.x(), 0), at), series.colour(), width);
      } else if (style == Style.DOTS) {
        paintMark(canvas, series, at, 2, sample.hollow());
      } else if (sample.y() >= up.least()
          && (style == Style.MARKS || marked || sample.hollow() || shown.size() == 1)) {
        paintMark(canvas, series, at, style == Style.MARKS ? 4 : 3, sample.hollow());
      }
    }
  }

  /** A curve that falls under the axis leaves the panel there, and does not run along its edge. */
  private static void paintAboveTheAxis(
      Canvas canvas, PanelArea area, Series series, List<Sample> samples) {
    Scale up = area.panel().y();
    List<Spot> path = new ArrayList<>();
    for (int i = 0; i < samples.size(); i++) {
      Sample here = samples.get(i);
      Sample before = samples.get(Math.max(i - 1, 0));
      boolean inside = here.y() >= up.least();
      if (inside != (before.y() >= up.least())) {
        double share = up.place(before.y()) / (up.place(before.y()) - up.place(here.y()));
        double from = area.spot(before.x(), up.least()).x();
        path.add(
            new Spot(from + share * (area.spot(here.x(), up.least()).x() - from), area.bottom()));
      }
      if (inside) {
        path.add(area.spot(here.x(), here.y()));
      }
      if (!inside || i + 1 == samples.size()) {
        if (path.size() > 1) {
          paintLine(canvas, series, path);
        }
        path = new ArrayList<>();
      }
    }
  }

  private static void paintLine(Canvas canvas, Series series, List<Spot> path) {
    switch (series.style()) {
      case RIBBON -> canvas.line(path, ((series.colour() & 0xFEFEFE) >> 1) + 0x808080, 9);
      case THIN -> canvas.line(path, series.colour(), 1);
      case DASHED -> canvas.line(path, series.colour(), 2.2, List.of(7, 4));
      case MARKED_LINE -> canvas.line(path, series.colour(), 1.5, series.symbol().dashes());
      default -> canvas.line(path, series.colour(), 2.2);
    }
  }

  private static void paintMark(
      Canvas canvas, Series series, Spot at, double size, boolean hollow) {
    List<Symbol.Corner> outline = series.symbol().outline();
    if (outline.isEmpty()) {
      canvas.dot(at, size, series.colour(), hollow);
    } else {
      canvas.shape(
          outline.stream()
              .map(corner -> new Spot(at.x() + size * corner.x(), at.y() - size * corner.y()))
              .toList(),
          series.colour(),
          hollow);
    }
  }
}
