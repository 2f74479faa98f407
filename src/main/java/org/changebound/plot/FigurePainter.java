package org.changebound.plot;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.changebound.plot.Canvas.Anchor;
import org.changebound.plot.Canvas.Spot;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Sample;
import org.changebound.plot.Figure.Series;
import org.changebound.plot.Figure.Style;

/** Lays a figure out and draws it on a canvas. */
final class FigurePainter {
  static final int WIDTH = 920;

  private static final int MARGIN = 28;
  private static final int AXIS_ROOM = 64;
  private static final int ABOVE_PANEL = 34;
  private static final int BELOW_PANEL = 56;
  private static final int LEGEND_TOP = 88;
  private static final int LEGEND_LINE = 20;
  private static final int FOOTNOTE_LINE = 15;
  private static final int GRID = 0xE4E7EB;
  private static final int MAX_MARKED_SAMPLES = 80;

  private record Frame(Panel panel, double left, double top, double width) {
    Spot spot(double x, double y) {
      return new Spot(
          left + width * panel.x().fraction(x), bottom() - panel.height() * panel.y().fraction(y));
    }

    double bottom() {
      return top + panel.height();
    }
  }

  private final Figure figure;
  private final Map<Series, Spot> legend = new LinkedHashMap<>();
  private final List<Frame> frames = new ArrayList<>();
  private final int height;

  FigurePainter(Figure figure) {
    this.figure = figure;
    double x = MARGIN;
    int y = LEGEND_TOP;
    Set<String> labels = new HashSet<>();
    for (Series series :
        figure.panels().stream().flatMap(panel -> panel.series().stream()).toList()) {
      if (labels.add(series.label())) {
        double width = 56 + 7 * series.label().length();
        if (x + width > WIDTH) {
          x = MARGIN;
          y += LEGEND_LINE;
        }
        legend.put(series, new Spot(x, y));
        x += width;
      }
    }
    double cell = (WIDTH - (double) MARGIN) / figure.columns();
    for (int i = 0; i < figure.panels().size(); i++) {
      Panel panel = figure.panels().get(i);
      int column = i % figure.columns();
      frames.add(
          new Frame(
              panel,
              MARGIN + column * cell + AXIS_ROOM,
              y + ABOVE_PANEL,
              cell - AXIS_ROOM - MARGIN));
      if (column + 1 == figure.columns() || i + 1 == figure.panels().size()) {
        y += ABOVE_PANEL + panel.height() + BELOW_PANEL;
      }
    }
    height = y + 30 + FOOTNOTE_LINE * (footnoteLines().length - 1);
  }

  int height() {
    return height;
  }

  void paint(Canvas canvas) {
    canvas.text(figure.title(), new Spot(MARGIN, 36), Anchor.START, 19, Figure.INK, true);
    canvas.text(figure.subtitle(), new Spot(MARGIN, 58), Anchor.START, 12, Figure.GREY, false);
    legend.forEach((series, at) -> paintKey(canvas, series, at));
    for (Frame frame : frames) {
      paintAxes(canvas, frame);
      frame.panel.series().forEach(series -> paintBand(canvas, frame, series));
      frame.panel.series().forEach(series -> paintSeries(canvas, frame, series));
    }
    String[] lines = footnoteLines();
    for (int i = 0; i < lines.length; i++) {
      var at = new Spot(MARGIN, height - 16 - FOOTNOTE_LINE * (lines.length - 1 - i));
      canvas.text(lines[i], at, Anchor.START, 11, Figure.GREY, false);
    }
  }

  private String[] footnoteLines() {
    return figure.footnote().split("\n", -1);
  }

  private static void paintKey(Canvas canvas, Series series, Spot at) {
    double y = at.y() - 4;
    if (series.style() != Style.DOTS && series.style() != Style.MARKS) {
      paintLine(canvas, series, List.of(new Spot(at.x(), y), new Spot(at.x() + 26, y)));
    }
    if (EnumSet.of(Style.DOTS, Style.MARKS, Style.MARKED_LINE).contains(series.style())) {
      canvas.dot(new Spot(at.x() + 13, y), 3, series.colour(), false);
    }
    canvas.text(series.label(), new Spot(at.x() + 33, at.y()), Anchor.START, 12, Figure.INK, false);
  }

  private static void paintAxes(Canvas canvas, Frame frame) {
    Panel panel = frame.panel;
    double right = frame.left + frame.width;
    for (Scale.Tick tick : panel.y().ticks()) {
      double y = frame.spot(panel.x().least(), tick.value()).y();
      canvas.line(List.of(new Spot(frame.left, y), new Spot(right, y)), GRID, 1, false);
      canvas.text(
          tick.label(), new Spot(frame.left - 8, y + 4), Anchor.END, 12, Figure.GREY, false);
    }
    for (Scale.Tick tick : panel.x().ticks()) {
      double x = frame.spot(tick.value(), panel.y().least()).x();
      canvas.line(List.of(new Spot(x, frame.top), new Spot(x, frame.bottom() + 4)), GRID, 1, false);
      canvas.text(
          tick.label(), new Spot(x, frame.bottom() + 19), Anchor.MIDDLE, 12, Figure.GREY, false);
    }
    var corner = new Spot(frame.left, frame.bottom());
    canvas.line(
        List.of(new Spot(frame.left, frame.top), corner, new Spot(right, frame.bottom())),
        Figure.GREY,
        1,
        false);
    canvas.text(
        panel.title(), new Spot(frame.left, frame.top - 8), Anchor.START, 12, Figure.INK, true);
    canvas.text(
        panel.x().title(),
        new Spot(frame.left + frame.width / 2, frame.bottom() + 42),
        Anchor.MIDDLE,
        13,
        Figure.INK,
        false);
    var side = new Spot(frame.left - AXIS_ROOM + 8, frame.top + panel.height() / 2.0);
    canvas.text(panel.y().title(), side, Anchor.UPRIGHT, 13, Figure.INK, false);
  }

  private static void paintBand(Canvas canvas, Frame frame, Series series) {
    List<Sample> banded =
        series.samples().stream().filter(sample -> sample.high() > sample.low()).toList();
    Deque<Spot> outline = new ArrayDeque<>();
    for (Sample sample : banded) {
      Spot low = frame.spot(sample.x(), sample.low());
      Spot high = frame.spot(sample.x(), sample.high());
      outline.addFirst(low);
      outline.addLast(high);
      if (series.style() == Style.MARKS
          || (series.style() == Style.MARKED_LINE && banded.size() <= MAX_MARKED_SAMPLES)) {
        canvas.line(List.of(low, high), series.colour(), 1, false);
      }
    }
    if (banded.size() > 1 && series.style() != Style.MARKS) {
      canvas.shade(List.copyOf(outline), series.colour());
    }
  }

  private static void paintLine(Canvas canvas, Series series, List<Spot> path) {
    if (series.style() == Style.RIBBON) {
      int halfWhite = ((series.colour() & 0xFEFEFE) >> 1) + 0x808080;
      canvas.line(path, halfWhite, 9, false);
    } else {
      canvas.line(
          path,
          series.colour(),
          series.style() == Style.THIN ? 1 : series.style() == Style.MARKED_LINE ? 1.6 : 2.2,
          series.style() == Style.DASHED);
    }
  }

  private static void paintSeries(Canvas canvas, Frame frame, Series series) {
    List<Sample> shown =
        series.samples().stream().filter(sample -> frame.panel.y().shows(sample.y())).toList();
    Style style = series.style();
    if (EnumSet.of(Style.LINE, Style.THIN, Style.RIBBON, Style.DASHED, Style.MARKED_LINE)
            .contains(style)
        && shown.size() > 1) {
      paintLine(
          canvas,
          series,
          shown.stream().map(sample -> frame.spot(sample.x(), sample.y())).toList());
    }
    boolean marked = style == Style.MARKED_LINE && shown.size() <= MAX_MARKED_SAMPLES;
    for (Sample sample : shown) {
      Spot at = frame.spot(sample.x(), sample.y());
      if (style == Style.STEMS) {
        double width = Math.max(1.5, Math.min(6, 0.7 * frame.width / shown.size()));
        canvas.line(List.of(frame.spot(sample.x(), 0), at), series.colour(), width, false);
      } else if (style == Style.MARKS) {
        canvas.dot(at, 4.5, series.colour(), sample.hollow());
      } else if (style == Style.DOTS || marked || sample.hollow() || shown.size() == 1) {
        canvas.dot(at, style == Style.DOTS ? 2 : 2.8, series.colour(), sample.hollow());
      }
    }
  }
}
