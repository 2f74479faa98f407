package org.changebound.study.result;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/**
 * Something that happened to a run. It is stored with the run, and listed by {@code status}.
 *
 * @param time in UTC, as ISO 8601
 */
public record Event(String time, Kind kind, String text) {
  private static final int LONGEST_TEXT = 400;

  /** The labels are part of the stored format. */
  public enum Kind {
    STARTED,
    RESUMED,
    ENDED,
    JOINED,
    LOST,
    STALLED,
    RETRY,
    FAILURE;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Event now(Kind kind, String text) {
    return new Event(
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
        kind,
        text.codePointCount(0, text.length()) > LONGEST_TEXT
            ? text.substring(0, text.offsetByCodePoints(0, LONGEST_TEXT)) + "…"
            : text);
  }
}
