package org.changebound.study.trial.answer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A count of the trials on which something went wrong, by reason. It is stored with the run.
 *
 * @param kinds in the order of their first trials. Past {@link #MOST_KINDS}, a new kind adds to the
 *     count of trials alone.
 */
public record Reasons(long trials, List<Kind> kinds) {
  public static final Reasons NONE = new Reasons(0, List.of());

  // More than a batch of a user's estimator has trials, so the result does not depend on how the
  // trials were cut into tasks.
  static final int MOST_KINDS = 64;
  private static final Pattern NUMBER =
      Pattern.compile("(?<!code )(?<![\\w.])-?\\d[\\p{XDigit}x.+-]*");

  /**
   * Reasons that differ only in their numbers, other than an exit code.
   *
   * @param example the reason on the first such trial
   */
  public record Kind(String pattern, String example, long firstTrial, long trials) {}

  public static Reasons of(String reason, long trial) {
    return new Reasons(
        1, List.of(new Kind(NUMBER.matcher(reason).replaceAll("#"), reason, trial, 1)));
  }

  /** Together with those of later trials. */
  public Reasons plus(Reasons later) {
    if (later.trials == 0) {
      return this;
    }
    Map<String, Kind> merged = new LinkedHashMap<>();
    kinds.forEach(kind -> merged.put(kind.pattern, kind));
    for (Kind kind : later.kinds) {
      Kind known = merged.get(kind.pattern);
      if (known != null) {
        merged.put(
            kind.pattern,
            new Kind(kind.pattern, known.example, known.firstTrial, known.trials + kind.trials));
      } else if (merged.size() < MOST_KINDS) {
        merged.put(kind.pattern, kind);
      }
    }
    return new Reasons(trials + later.trials, List.copyOf(merged.values()));
  }
}
