package org.changebound.plot;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.changebound.text.Text;

/** Draws a figure as SVG text. */
public final class SvgCanvas implements Canvas {
  private final StringBuilder svg = new StringBuilder();

  private SvgCanvas() {}

  public static String render(Figure figure) {
    var painter = new FigurePainter(figure);
    var canvas = new SvgCanvas();
    painter.paint(canvas);
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s" \
        font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">
        <title>%3$s</title>
        <rect width="%1$s" height="%2$s" fill="#fff"/>
        %4$s</svg>
        """
        .formatted(FigurePainter.WIDTH, painter.height(), Text.markup(figure.title()), canvas.svg);
  }

  @Override
  public void line(List<Spot> path, int colour, double width, List<Integer> dashes) {
    String pattern =
        dashes.isEmpty()
            ? ""
            : dashes.stream()
                .map(String::valueOf)
                .collect(Collectors.joining(" ", " stroke-dasharray=\"", "\""));
    String line = "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"%s/>\n";
    svg.append(line.formatted(points(path), hex(colour), pixels(width), pattern));
  }

  @Override
  public void shade(List<Spot> outline, int colour) {
    svg.append(
        "<polygon points=\"%s\" fill=\"%s\" fill-opacity=\"0.2\"/>\n"
            .formatted(points(outline), hex(colour)));
  }

  @Override
  public void shape(List<Spot> outline, int colour, boolean hollow) {
    svg.append(
        "<polygon points=\"%s\" fill=\"%s\" stroke=\"%s\"/>\n"
            .formatted(points(outline), hollow ? "#fff" : hex(colour), hex(colour)));
  }

  @Override
  public void dot(Spot centre, double radius, int colour, boolean hollow) {
    String dot = "<circle cx=\"%s\" cy=\"%s\" r=\"%s\" fill=\"%s\" stroke=\"%s\"/>\n";
    String fill = hollow ? "#fff" : hex(colour);
    svg.append(
        dot.formatted(pixels(centre.x()), pixels(centre.y()), pixels(radius), fill, hex(colour)));
  }

  @Override
  public void text(String text, Spot baseline, Anchor anchor, int size, int colour, boolean bold) {
    boolean upright = anchor == Anchor.UPRIGHT;
    svg.append(
        "<text transform=\"translate(%s)%s\" text-anchor=\"%s\" font-size=\"%s\" fill=\"%s\"%s>%s</text>\n"
            .formatted(
                points(List.of(baseline)),
                upright ? " rotate(-90)" : "",
                upright ? "middle" : anchor.name().toLowerCase(Locale.ROOT),
                size,
                hex(colour),
                bold ? " font-weight=\"bold\"" : "",
                Text.markup(text)));
  }

  private static String points(List<Spot> spots) {
    return spots.stream()
        .map(spot -> pixels(spot.x()) + "," + pixels(spot.y()))
        .collect(Collectors.joining(" "));
  }

  private static String pixels(double value) {
    return Text.exact(Math.rint(value * 10) / 10);
  }

  private static String hex(int colour) {
    return "#" + HexFormat.of().toHexDigits(colour, 6);
  }
}
