package org.changebound.plot;

import java.util.List;

/**
 * Values on a grid, as colours. A cell lies at whole places on its panel's two axes.
 *
 * @param scale of the colours
 * @param ramp the colours from the scale's start to its end, at even steps
 */
public record HeatMap(Scale scale, List<Integer> ramp, List<Cell> cells) {
  // Viridis (van der Walt and Smith, 2015, CC0) grows steadily lighter, so it also reads in grey.
  private static final List<Integer> VIRIDIS =
      List.of(
          0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725);
  private static final int OFF_THE_SCALE = 0xE4E7EB;

  /** The ink is a colour for the text that can be read on the cell's own. */
  public record Cell(int x, int y, String text, int colour, int ink) {}

  public static HeatMap of(Scale scale, List<Cell> cells) {
    return new HeatMap(scale, VIRIDIS, cells);
  }

  public static Cell cell(Scale scale, int x, int y, double value, String text) {
    if (!scale.shows(value)) {
      return new Cell(x, y, text, OFF_THE_SCALE, Figure.INK);
    }
    double fraction = scale.fraction(value);
    return new Cell(x, y, text, colourAt(fraction), fraction < 0.55 ? 0xFFFFFF : Figure.INK);
  }

  static int colourAt(double fraction) {
    double place = fraction * (VIRIDIS.size() - 1);
    int below = Math.min((int) place, VIRIDIS.size() - 2);
    int colour = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = (VIRIDIS.get(below) >> shift) & 0xFF;
      int to = (VIRIDIS.get(below + 1) >> shift) & 0xFF;
      colour |= (int) Math.round(from + (place - below) * (to - from)) << shift;
    }
    return colour;
  }
}
