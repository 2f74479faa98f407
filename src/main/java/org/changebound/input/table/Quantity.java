package org.changebound.input.table;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number with its unit in one cell, as dashboards export them: "18 req/m". */
public record Quantity(String number, String unit) {
  private static final Pattern FORM =
      Pattern.compile(
          "([-+]?\\d[\\d.,]{0,20}(?<=\\d)) ?([%/\\p{L}][\\p{L}/]{0,14}(?: [\\p{L}/]{1,14}){0,2})");
  private static final Pattern MULTIPLIER =
      Pattern.compile("(?:[kKMGB]|Mil|Bil|mn|bn|thousands?|millions?)(?: .*|/.*)?");
  // With more, the cells are addresses or codes that happen to start with digits.
  private static final int MOST_UNITS = 4;

  public static Optional<Quantity> parse(String cell) {
    Matcher parts = FORM.matcher(cell);
    return parts.matches()
        ? Optional.of(new Quantity(parts.group(1), parts.group(2)))
        : Optional.empty();
  }

  static boolean areCodes(List<String> sample) {
    return Set.copyOf(units(sample)).size() > MOST_UNITS;
  }

  /** Of cells that mostly have one. */
  static String usualUnit(List<String> sample) {
    List<String> units = units(sample);
    return units.stream()
        .distinct()
        .max(Comparator.comparingInt(unit -> Collections.frequency(units, unit)))
        .orElse("");
  }

  private static List<String> units(List<String> cells) {
    return cells.stream().flatMap(cell -> parse(cell).stream()).map(Quantity::unit).toList();
  }

  /** Whether it is a plain number of that unit. "1 case" is in "cases", but "1.2 K" is rounded. */
  boolean isIn(String usual) {
    return (unit.equals(usual)
            || (unit.length() > 2 && (unit + "s").equals(usual))
            || (usual.length() > 2 && unit.equals(usual + "s")))
        && !MULTIPLIER.matcher(unit).matches();
  }
}
