package org.changebound.plot;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.changebound.plot.Canvas.Anchor;
import org.changebound.plot.Canvas.Spot;
import org.changebound.plot.Figure.Panel;
import org.changebound.plot.Figure.Series;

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
  // The last space within a line's width, if the text goes on beyond that.
  private static final Pattern FOOTNOTE_BREAK =
      Pattern.compile("(?m)(?:^|\\G)(?=.{146})(.{1,145}) ");
  private static final int GRID = 0xE4E7EB;

  private final Figure figure;
  private final Map<Series, Spot> legend = new LinkedHashMap<>();
  private final List<PanelArea> frames = new ArrayList<>();
  private final int height;

  FigurePainter(Figure figure) {
    this.figure = figure;
    double x = MARGIN;
    int y = LEGEND_TOP;
    Set<String> labels = new HashSet<>();
    for (Series series :
        figure.panels().stream().flatMap(panel -> panel.series().stream()).toList()) {
      if (labels.add(series.label())) {
        double width = 64 + 7 * series.label().length();
        if (x + width > WIDTH) {
          x = MARGIN;
          y += LEGEND_LINE;
        }
        legend.put(series, new Spot(x, y));
        x += width;
      }
    }
    double cell = (WIDTH - (double) MARGIN) / figure.columns();
    for (List<Panel> row : rows(figure)) {
      for (int column = 0; column < row.size(); column++) {
        Panel panel = row.get(column);
        double width =
            cell - AXIS_ROOM - MARGIN - (panel.heat() == null ? 0 : HeatMapPainter.BAR_ROOM);
        frames.add(
            new PanelArea(panel, MARGIN + column * cell + AXIS_ROOM, y + ABOVE_PANEL, width));
      }
      y += ABOVE_PANEL + row.stream().mapToInt(Panel::height).max().orElseThrow() + BELOW_PANEL;
    }
    height = y + 30 + FOOTNOTE_LINE * (footnoteLines().length - 1);
  }

  /** Heat maps and curves never share a row. */
  private static List<List<Panel>> rows(Figure figure) {
    List<List<Panel>> rows = new ArrayList<>();
    for (Panel panel : figure.panels()) {
      List<Panel> last = rows.isEmpty() ? List.of() : rows.get(rows.size() - 1);
      if (last.size() % figure.columns() == 0
          || (last.get(0).heat() == null) != (panel.heat() == null)) {
        rows.add(new ArrayList<>());
      }
      rows.get(rows.size() - 1).add(panel);
    }
    return rows;
  }

  int height() {
    return height;
  }

  void paint(Canvas canvas) {
    canvas.text(figure.title(), new Spot(MARGIN, 36), Anchor.START, 19, Figure.INK, true);
    canvas.text(figure.subtitle(), new Spot(MARGIN, 58), Anchor.START, 12, Figure.GREY, false);
    legend.forEach((series, at) -> CurvePainter.paintKey(canvas, series, at));
    for (PanelArea frame : frames) {
      paintAxes(canvas, frame);
      CurvePainter.paint(canvas, frame);
      HeatMap heat = frame.panel().heat();
      if (heat != null) {
        HeatMapPainter.paint(canvas, frame, heat);
      }
    }
    String[] lines = footnoteLines();
    for (int i = 0; i < lines.length; i++) {
      var at = new Spot(MARGIN, height - 16 - FOOTNOTE_LINE * (lines.length - 1 - i));
      canvas.text(lines[i], at, Anchor.START, 11, Figure.GREY, false);
    }
  }

  private String[] footnoteLines() {
    return FOOTNOTE_BREAK.matcher(figure.footnote()).replaceAll("$1\n").split("\n", -1);
  }

  private static void paintAxes(Canvas canvas, PanelArea frame) {
    Panel panel = frame.panel();
    double right = frame.left() + frame.width();
    for (Scale.Tick tick : panel.y().ticks()) {
      double y = frame.spot(panel.x().least(), tick.value()).y();
      canvas.line(List.of(new Spot(frame.left(), y), new Spot(right, y)), GRID, 1);
      canvas.text(
          tick.label(), new Spot(frame.left() - 8, y + 4), Anchor.END, 12, Figure.GREY, false);
    }
    for (Scale.Tick tick : panel.x().ticks()) {
      double x = frame.spot(tick.value(), panel.y().least()).x();
      canvas.line(List.of(new Spot(x, frame.top()), new Spot(x, frame.bottom() + 4)), GRID, 1);
      canvas.text(
          tick.label(), new Spot(x, frame.bottom() + 19), Anchor.MIDDLE, 12, Figure.GREY, false);
    }
    var corner = new Spot(frame.left(), frame.bottom());
    canvas.line(
        List.of(new Spot(frame.left(), frame.top()), corner, new Spot(right, frame.bottom())),
        Figure.GREY,
        1);
    canvas.text(
        panel.title(), new Spot(frame.left(), frame.top() - 8), Anchor.START, 12, Figure.INK, true);
    canvas.text(
        panel.x().title(),
        new Spot(frame.left() + frame.width() / 2, frame.bottom() + 42),
        Anchor.MIDDLE,
        13,
        Figure.INK,
        false);
    var side = new Spot(frame.left() - AXIS_ROOM + 8, frame.top() + panel.height() / 2.0);
    canvas.text(panel.y().title(), side, Anchor.UPRIGHT, 13, Figure.INK, false);
  }
}
