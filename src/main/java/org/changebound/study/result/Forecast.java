package org.changebound.study.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.Optional;
import org.changebound.text.Text;

/**
 * How much of a run's work is done, and how long the rest will take. NaN stands for what cannot be
 * told yet.
 *
 * @param workDone from 0 to under 1. It never falls once a process has done some work.
 * @param secondsLeft the best guess, which lies between the two ends of its range
 */
public record Forecast(
    double workDone, double secondsLeft, double leastSecondsLeft, double mostSecondsLeft) {
  public static final Forecast NONE = new Forecast(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** Whether the best guess is good to a factor of two. */
  @JsonIgnore
  public boolean isSure() {
    return mostSecondsLeft <= 2 * secondsLeft && secondsLeft <= 2 * leastSecondsLeft;
  }

  /** Such as "40 s", or "20 s to 3 min" where it is unsure. */
  public Optional<String> timeLeft() {
    if (Double.isNaN(secondsLeft)) {
      return Optional.empty();
    }
    String least = Text.duration(Math.max(isSure() ? secondsLeft : leastSecondsLeft, 1));
    String most = Text.duration(Math.max(isSure() ? secondsLeft : mostSecondsLeft, 1));
    return Optional.of(least.equals(most) ? most : least + " to " + most);
  }
}
