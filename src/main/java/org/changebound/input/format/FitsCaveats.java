package org.changebound.input.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Setting;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.time.Spacing;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** Names the keywords that change what a table's counts mean, and that are not allowed for. */
final class FitsCaveats {
  // A smaller loss to dead time gets no warning: most files' rates are less precise than that.
  private static final double NOTABLE_LOSS = 0.01;
  private static final int EVENTS_PER_RATE = 100;
  // The longest of n waits is about ln n times their mean, and this much more once in 160,000
  // files.
  private static final double UNLIKELY_WAIT = 12;

  private FitsCaveats() {}

  /** The event times are null for a light curve. */
  static List<String> of(FitsExtension data, double @Nullable [] events, double unitSeconds) {
    List<String> warnings = new ArrayList<>();
    double dead = data.number("EVT_DEAD");
    if (dead > 0 && events != null && events.length > EVENTS_PER_RATE) {
      double[] sorted = Spacing.sorted(events);
      double shortest =
          IntStream.range(EVENTS_PER_RATE, sorted.length)
              .mapToDouble(i -> sorted[i] - sorted[i - EVENTS_PER_RATE])
              .min()
              .orElse(Double.NaN);
      double loss = Math.min(1, EVENTS_PER_RATE * dead / (shortest * unitSeconds));
      if (loss > NOTABLE_LOSS) {
        warnings.add(
            "EVT_DEAD gives a dead time of %1$s s after each event, which lowers the rates here by up to %2$s%%. They are not corrected: a rate r stands for r / (1 - %1$s r)."
                .formatted(Text.plain(dead), Math.round(100 * loss)));
      }
    }
    double ofTimes = data.number("LIVETIME") / data.number("ONTIME");
    DoubleStream shares = DoubleStream.of(data.number("DEADC"), data.number("DTCOR"), ofTimes);
    double live = shares.filter(share -> share > 0).findFirst().orElse(1);
    boolean allowedFor =
        events == null && (data.text("DEADAPP").equals("T") || data.find("exposure").isPresent());
    if (!allowedFor && data.find("deadc").isPresent()) {
      warnings.add(
          "The column DEADC gives the dead time, which lowers the rates and may move them. They are not corrected.");
    } else if (!allowedFor && live < 1 - NOTABLE_LOSS) {
      warnings.add(
          "By its header the detector was live for %s%% of the time. The rates are lower for that dead time, and are not corrected."
              .formatted(Text.rounded(100 * live, 3)));
    }
    if (events == null) {
      boolean net = data.text("BACKAPP").equals("T") || data.text("HDUCLAS2").equals("NET");
      List<String> applied =
          Stream.of(
                  net ? "background (BACKAPP or NET)" : "",
                  data.text("DEADAPP").equals("T") ? "dead time (DEADAPP)" : "",
                  data.text("VIGNAPP").equals("T") ? "vignetting (VIGNAPP)" : "")
              .filter(each -> !each.isEmpty())
              .toList();
      if (!applied.isEmpty()) {
        warnings.add(
            "The values were corrected for "
                + String.join(" and ", applied)
                + ", so they need not scatter as counts do. Prefer the raw counts.");
      }
    }
    return warnings;
  }

  /** Warns of a long gap in events without good-time intervals: the file may be cut short. */
  static Optional<String> ofSilence(double[] events, ReadOptions options) {
    var waits = Arrays.stream(Spacing.steps(events)).summaryStatistics();
    return !options.hasAny(Setting.OBSERVED, Setting.UNOBSERVED)
            && waits.getMax() > (FastMath.log(events.length) + UNLIKELY_WAIT) * waits.getAverage()
        ? Optional.of(
            options.say(
                "The events have a long silence, but the file has no table of good times; it may be cut short. If the detector was off, give %s.",
                Setting.UNOBSERVED))
        : Optional.empty();
  }
}
