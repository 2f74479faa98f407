package org.changebound.study.spec;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.study.config.ConfigEntry;
import org.changebound.text.Text;

/** Spells out lists and ranges, and the grids that several of them make. */
final class SweepValues {
  static final int MAX_POINTS = 10_000;

  private SweepValues() {}

  /** A list's items, or the numbers of a block with from, to and step. */
  static List<ConfigEntry> of(ConfigEntry setting, Function<ConfigEntry, BigDecimal> reader) {
    if (!setting.isBlock()) {
      return listed(setting);
    }
    setting.block(List.of("from", "to", "step"));
    BigDecimal from = reader.apply(setting.required("from", "from = -20"));
    BigDecimal span = reader.apply(setting.required("to", "to = 15")).subtract(from);
    BigDecimal step = setting.optional("step").map(reader).orElse(BigDecimal.ONE);
    if (step.signum() == 0 || span.signum() == -step.signum()) {
      throw setting.error(
          setting.key() + " never gets from 'from' to 'to' by this step. Check them.");
    }
    double steps = span.divideToIntegralValue(step).doubleValue();
    if (steps >= MAX_POINTS) {
      throw tooMany(setting);
    }
    return IntStream.rangeClosed(0, (int) steps)
        .mapToObj(
            i ->
                setting.holding(
                    setting.key(), from.add(step.multiply(BigDecimal.valueOf(i))).doubleValue()))
        .toList();
  }

  static List<ConfigEntry> listed(ConfigEntry setting) {
    if (setting.items().isEmpty()) {
      throw setting.error(setting.key() + " is an empty list. Give it a value, or remove it.");
    }
    return setting.items();
  }

  static double gridSize(List<List<ConfigEntry>> axes) {
    return axes.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
  }

  /** Every choice of one value on each axis. The first axis varies fastest. */
  static List<List<ConfigEntry>> grid(List<List<ConfigEntry>> axes) {
    List<List<ConfigEntry>> grid = new ArrayList<>();
    for (int index = 0; index < gridSize(axes); index++) {
      List<ConfigEntry> chosen = new ArrayList<>();
      int rest = index;
      for (List<ConfigEntry> axis : axes) {
        chosen.add(axis.get(rest % axis.size()));
        rest /= axis.size();
      }
      grid.add(chosen);
    }
    return grid;
  }

  static InputException tooMany(ConfigEntry setting) {
    return setting.error(
        "the sweep has more than the limit of "
            + Text.grouped(MAX_POINTS)
            + " points. Use larger steps.");
  }
}
