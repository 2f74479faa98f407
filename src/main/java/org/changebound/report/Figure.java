package org.changebound.report;

import java.util.List;

/**
 * A figure, apart from how it is drawn. Charting libraries under our licence offer no uneven bands
 * on a log axis, and need fonts even for SVG, which a compute node often lacks.
 */
record Figure(String title, String subtitle, String footnote, int columns, List<Panel> panels) {
  // Okabe and Ito's palette, which stays distinct under colour blindness.
  static final int BLUE = 0x0072B2;
  static final int VERMILION = 0xD55E00;
  static final int GREEN = 0x009E73;
  static final int PURPLE = 0xCC79A7;
  static final int ORANGE = 0xE69F00;
  static final int SKY = 0x56B4E9;
  static final int INK = 0x1F2933;
  static final int GREY = 0x6B7683;

  record Panel(String title, Scale x, Scale y, int height, List<Series> series) {}

  enum Style {
    LINE,
    DASHED,
    MARKED_LINE,
    DOTS,
    MARKS,
    STEMS
  }

  /** A point with its band, which is absent when low equals high. */
  record Sample(double x, double y, double low, double high, boolean hollow) {
    static Sample at(double x, double y) {
      return new Sample(x, y, y, y, false);
    }
  }

  record Series(String label, int colour, Style style, List<Sample> samples) {}
}
