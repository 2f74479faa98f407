package org.changebound.study.report;

import java.util.List;
import org.changebound.plot.Figure.Panel;

/**
 * Some panels of a run's figure.
 *
 * @param columns how many they would have side by side
 * @param notes sentences for the footnote
 */
record FigurePart(List<Panel> panels, int columns, List<String> notes) {
  static final FigurePart NONE = new FigurePart(List.of(), 1, List.of());
}
