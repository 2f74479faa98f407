package org.changebound.plot;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A figure, apart from how it is drawn. Charting libraries under our licence offer no uneven bands
 * on a log axis, and need fonts even for SVG, which a compute node often lacks.
 */
public record Figure(
    String title, String subtitle, String footnote, int columns, List<Panel> panels) {
  // Okabe and Ito's palette, which stays distinct under colour blindness.
  public static final int BLUE = 0x0072B2;
  public static final int VERMILION = 0xD55E00;
  public static final int GREEN = 0x009E73;
  public static final int PURPLE = 0xCC79A7;
  public static final int ORANGE = 0xE69F00;
  public static final int SKY = 0x56B4E9;
  public static final int INK = 0x1F2933;
  public static final int GREY = 0x6B7683;

  /** It has curves, or else a heat map. */
  public record Panel(
      String title, Scale x, Scale y, int height, List<Series> series, @Nullable HeatMap heat) {
    public Panel(String title, Scale x, Scale y, int height, List<Series> series) {
      this(title, x, y, height, series, null);
    }
  }

  public enum Style {
    LINE,
    /** For a curve with many turns. */
    THIN,
    /** Wide and pale, so that a curve that lies on it hides nothing. */
    RIBBON,
    DASHED,
    MARKED_LINE,
    DOTS,
    MARKS,
    STEMS
  }

  /** A point with its band, which is absent when low equals high. */
  public record Sample(double x, double y, double low, double high, boolean hollow) {
    public static Sample at(double x, double y) {
      return new Sample(x, y, y, y, false);
    }
  }

  public record Series(String label, int colour, Style style, Symbol symbol, List<Sample> samples) {
    public Series(String label, int colour, Style style, List<Sample> samples) {
      this(label, colour, style, Symbol.PLAIN, samples);
    }
  }
}
