package org.changebound.plot;

import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws a figure as a PNG, at twice its nominal size. */
public final class PngCanvas implements Canvas {
  public static final String NO_FONTS =
      "this Java cannot draw text. Install fontconfig and a font (Debian: fontconfig, fonts-dejavu-core), or use the SVG.";

  private static final int ZOOM = 2;

  private final Graphics2D graphics;

  private PngCanvas(Graphics2D graphics) {
    this.graphics = graphics;
  }

  /** Empty on a machine without fonts or their libraries. */
  public static Optional<byte[]> render(Figure figure) {
    var painter = new FigurePainter(figure);
    var bytes = new ByteArrayOutputStream();
    try {
      var image =
          new BufferedImage(
              ZOOM * FigurePainter.WIDTH, ZOOM * painter.height(), BufferedImage.TYPE_3BYTE_BGR);
      Graphics2D graphics = image.createGraphics();
      graphics.setBackground(Color.WHITE);
      graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
      graphics.scale(ZOOM, ZOOM);
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      graphics.setRenderingHint(
          RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
      graphics.setRenderingHint(
          RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
      if (!canDrawText(graphics)) {
        return Optional.empty();
      }
      painter.paint(new PngCanvas(graphics));
      try (var out = new MemoryCacheImageOutputStream(bytes)) {
        ImageIO.write(image, "png", out);
      }
    } catch (LinkageError | AWTError noGraphics) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Optional.of(bytes.toByteArray());
  }

  /** Loads the fonts and the encoder, so that the first figure is drawn sooner. */
  public static void warmUp() {
    var unused = render(new Figure("x", "x", "x", 1, List.of()));
  }

  private static boolean canDrawText(Graphics2D graphics) {
    try {
      return graphics.getFontMetrics().stringWidth("x") > 0;
    } catch (RuntimeException | InternalError noFonts) {
      return false;
    }
  }

  @Override
  public void line(List<Spot> path, int colour, double width, List<Integer> dashes) {
    float[] pattern = new float[dashes.size()];
    IntStream.range(0, pattern.length).forEach(i -> pattern[i] = dashes.get(i));
    graphics.setStroke(
        new BasicStroke(
            (float) width,
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            1,
            dashes.isEmpty() ? null : pattern,
            0));
    graphics.setColor(new Color(colour));
    graphics.draw(path(path));
  }

  @Override
  public void shade(List<Spot> outline, int colour) {
    graphics.setColor(new Color(0x33000000 | colour, true));
    graphics.fill(path(outline));
  }

  @Override
  public void dot(Spot centre, double radius, int colour, boolean hollow) {
    fillAndDraw(
        new Ellipse2D.Double(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius),
        colour,
        hollow);
  }

  @Override
  public void shape(List<Spot> outline, int colour, boolean hollow) {
    Path2D closed = path(outline);
    closed.closePath();
    fillAndDraw(closed, colour, hollow);
  }

  private void fillAndDraw(Shape shape, int colour, boolean hollow) {
    graphics.setColor(hollow ? Color.WHITE : new Color(colour));
    graphics.fill(shape);
    graphics.setColor(new Color(colour));
    graphics.setStroke(new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
    graphics.draw(shape);
  }

  @Override
  public void text(String text, Spot baseline, Anchor anchor, int size, int colour, boolean bold) {
    var local = (Graphics2D) graphics.create();
    local.setFont(new Font(Font.SANS_SERIF, bold ? Font.BOLD : Font.PLAIN, size));
    local.setColor(new Color(colour));
    local.translate(baseline.x(), baseline.y());
    local.rotate(anchor == Anchor.UPRIGHT ? -Math.PI / 2 : 0);
    float shift =
        switch (anchor) {
          case START -> 0;
          case MIDDLE, UPRIGHT -> 0.5f;
          case END -> 1;
        };
    local.drawString(text, -shift * local.getFontMetrics().stringWidth(text), 0);
    local.dispose();
  }

  private static Path2D path(List<Spot> spots) {
    var path = new Path2D.Double();
    path.moveTo(spots.get(0).x(), spots.get(0).y());
    spots.stream().skip(1).forEach(spot -> path.lineTo(spot.x(), spot.y()));
    return path;
  }
}
