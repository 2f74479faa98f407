package org.changebound.input.time;

import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Column;

/** The offsets of time zones' names. An ambiguous name is settled by the file's other names. */
final class ZoneNames {
  // In hours ahead of UTC.
  private static final Map<String, Double> PLAIN =
      table(
          "Z 0, UT 0, UTC 0, GMT 0, WET 0, WEST 1, CET 1, MEZ 1, CEST 2, MESZ 2, EET 2, SAST 2, EEST 3,"
              + " IDT 3, MSK 3, PKT 5, HKT 8, SGT 8, AWST 8, JST 9, KST 9, ACST 9.5, AEST 10, ACDT 10.5,"
              + " AEDT 11, NZST 12, NZDT 13, NDT -2.5, ADT -3, BRT -3, NST -3.5, EDT -4, EST -5, CDT -5,"
              + " MDT -6, MST -7, PDT -7, PST -8, AKDT -8, AKST -9, HST -10");

  /** One meaning of a name, and the names beside which it is the sure one. */
  private record Meaning(String name, double hours, Set<String> company) {}

  // The commonest meaning of each comes first.
  private static final List<Meaning> AMBIGUOUS =
      List.of(
          new Meaning("BST", 1, Set.of("GMT", "UTC")),
          new Meaning("CST", -6, Set.of("CDT", "EST", "EDT", "MST", "MDT", "PST", "PDT")),
          new Meaning("AST", -4, Set.of("ADT")),
          new Meaning("IST", 5.5, Set.of()),
          new Meaning("IST", 1, Set.of("GMT")),
          new Meaning("IST", 2, Set.of("IDT")));

  /** Finds a known name. */
  static final String PATTERN =
      Stream.concat(PLAIN.keySet().stream(), AMBIGUOUS.stream().map(Meaning::name))
          .filter(name -> name.length() > 2)
          .distinct()
          .sorted()
          .collect(Collectors.joining("|"));

  // Nearly all names end in T, for time, and so do these words.
  private static final Pattern LIKE_A_NAME =
      Pattern.compile(
          "(?!(GET|PUT|POST|SET|OUT|HIT|NOT|TEST|EXIT|INIT|CRIT|SENT|BOOT|WAIT|QUIT|HALT|LOST|LEFT|EDIT|LIST|HOST|SAT|OCT|SEPT)$)[A-Z]{2,3}T");

  private ZoneNames() {}

  static boolean isKnown(String name) {
    return PLAIN.containsKey(name) || meanings(name).findAny().isPresent();
  }

  static boolean couldBe(String word) {
    return LIKE_A_NAME.matcher(word).matches();
  }

  /** In seconds, by the name's commonest meaning; NaN if it is not known. */
  static double usualOffset(String name) {
    return 3600
        * meanings(name)
            .map(Meaning::hours)
            .findFirst()
            .orElse(PLAIN.getOrDefault(name, Double.NaN));
  }

  /**
   * Each name's offset in seconds, NaN if it is not known. Where all times share one zone, a wrong
   * guess would move them all alike, and so earns a warning; between zones it is a stop.
   */
  static Map<String, Double> resolve(
      Set<String> names, boolean hasOffsets, Column column, List<String> warnings) {
    Map<String, Double> offsets = new HashMap<>();
    for (String name : names) {
      Double hours =
          meanings(name)
              .filter(meaning -> !Collections.disjoint(meaning.company, names))
              .map(Meaning::hours)
              .findFirst()
              .orElse(PLAIN.get(name));
      if (hours == null) {
        String ambiguity =
            "zone '%s' in column %s %s"
                .formatted(
                    name, column.title(), isKnown(name) ? "stands for several" : "is not known");
        if (names.size() > 1 || hasOffsets) {
          throw new AmbiguousInputException(
              "%s: the %s, and other times have another. Write the zones as offsets, such as +05:30."
                  .formatted(column.table().name(), ambiguity),
              List.of());
        }
        hours = usualOffset(name) / 3600;
        String clock =
            hours.isNaN()
                ? "without summer time"
                : "as " + ZoneOffset.ofTotalSeconds((int) (3600 * hours));
        warnings.add("The %s. The times were taken on one clock, %s.".formatted(ambiguity, clock));
      }
      offsets.put(name, 3600 * hours);
    }
    return offsets;
  }

  private static Stream<Meaning> meanings(String name) {
    return AMBIGUOUS.stream().filter(meaning -> meaning.name.equals(name));
  }

  private static Map<String, Double> table(String entries) {
    return Stream.of(entries.split(", "))
        .map(entry -> entry.split(" ", 2))
        .collect(Collectors.toMap(entry -> entry[0], entry -> Double.valueOf(entry[1])));
  }
}
