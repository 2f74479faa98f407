package org.changebound.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.text.Text;

/** A plan in plain sentences. */
public final class PlanReport {
  private PlanReport() {}

  public static String text(PlanResult answer, Caller caller) {
    PlannedMeasurement measurement = answer.measurement();
    String unit = "\nAll times are in your unit, the one that the rates are counted in.";
    String opening = heading(measurement) + unit + unwatched(measurement);
    List<String> paragraphs =
        new ArrayList<>(List.of(opening, floor(answer), simulation(answer, caller)));
    PrecisionTarget target = answer.target();
    Double within = measurement.within();
    if (target != null && within != null) {
      paragraphs.add(target(answer, target, within));
    }
    return String.join("\n\n", paragraphs) + "\n";
  }

  static String heading(PlannedMeasurement measurement) {
    Double bin = measurement.bin();
    String moves = measurement.after() > measurement.before() ? "rises to " : "falls to ";
    String course =
        measurement.hasChange()
            ? moves + Text.exact(measurement.after()) + ", at any moment in"
            : "does not change during";
    String bins = bin == null ? "" : ", counted in bins of " + Text.exact(bin);
    String window = " a window of " + Text.exact(measurement.duration()) + bins;
    return "A rate of " + Text.exact(measurement.before()) + " " + course + window + ".";
  }

  private static String unwatched(PlannedMeasurement measurement) {
    return measurement.unwatched() == 0
        ? ""
        : "\nThe last %s fills no bin. It is left out, and the change is taken to come before it."
            .formatted(number(measurement.unwatched()));
  }

  private static String floor(PlanResult answer) {
    PlannedMeasurement measurement = answer.measurement();
    String rmse = number(answer.anywhereRmse());
    if (!measurement.hasChange()) {
      return "The rates are equal, so the counts say nothing. The best guess is the middle, with a root-mean-square error (RMSE) of "
          + rmse
          + ".";
    }
    String text =
        "No method can time the change to a root-mean-square error (RMSE) under "
            + rmse
            + ",\neven if it is told both rates.";
    if (answer.anywhereRmse()
        > 0.9 * (measurement.duration() - measurement.unwatched()) / Math.sqrt(12)) {
      text +=
          "\nThat is little better than guessing the middle: the change is too faint for this window.";
    }
    if (measurement.bin() == null) {
      return text;
    }
    String finest = "with the finest bins it is " + number(answer.unbinnedRmse()) + ".";
    if (!answer.isBinLimited()) {
      return text + "\nThe counts set the limit: " + finest;
    }
    return text
        + "\nThe bins, not the counts, limit the precision: "
        + finest
        + "\nIt takes a method that reads the moment from the count of the change's own bin."
        + " One that names a bin's edge, as segment does, has an RMSE of at least "
        + number(answer.roundingRmse())
        + ".";
  }

  private static String simulation(PlanResult answer, Caller caller) {
    PowerSimulation simulation = answer.simulation();
    PowerSimulation.Estimate found = simulation.found();
    PowerSimulation.Estimate error = simulation.error95();
    boolean change = answer.measurement().hasChange();
    String text =
        "segment, which is not told the rates, %s in %s of measurements (%s to %s)."
            .formatted(
                change ? "finds a change" : "wrongly reports a change",
                percent(found.value()),
                percent(found.low()),
                percent(found.high()));
    if (error != null) {
      text +=
          "\n95%% of its finds are within %s of the truth (%s to %s)."
              .formatted(number(error.value()), number(error.low()), number(error.high()));
    } else if (change) {
      text += "\nThat is too few finds to say how far off they are.";
    }
    if (simulation.lowered()) {
      text +=
          "\nThat is at lower rates with as clear a step, since segment takes at most 1e12 counts.";
    }
    return text
        + "\nIn brackets are 95%% intervals, from %s simulations in bins of %s%s, with %s."
            .formatted(
                simulation.trials(),
                number(simulation.bin()),
                simulation.watched() + 1.5 * simulation.bin() < answer.measurement().duration()
                    ? ", cut to the " + number(simulation.watched()) + " around the change"
                    : "",
                caller.spell(Setting.BACKGROUND.of("none")));
  }

  private static String target(PlanResult answer, PrecisionTarget target, double within) {
    PlannedMeasurement measurement = answer.measurement();
    String verdict =
        "An RMSE of "
            + Text.exact(within)
            + switch (target.status()) {
              case OUT_OF_REACH -> " is out of reach: with equal rates, no factor on them helps.";
              case MET_BY_GUESSING -> " is met already, by guessing the middle.";
              case MET ->
                  " is met already. It would still be with " + scaled(measurement, target) + ".";
              case REACHABLE ->
                  " needs at least "
                      + scaled(measurement, target)
                      + (1.01 * answer.unbinnedRmse() < within ? ", or finer bins." : ".");
            };
    Double up = target.rateUp();
    Double down = target.rateDown();
    if (up == null || up == measurement.before()) {
      return verdict;
    }
    return verdict
        + "\nFrom %s, the smallest step that can be timed that well is up by %s%s."
            .formatted(
                Text.exact(measurement.before()),
                step(measurement, up),
                down != null
                    ? ", or down by " + step(measurement, down)
                    : measurement.before() == 0 ? "" : "; even a fall to 0 is too small");
  }

  private static String step(PlannedMeasurement measurement, double rate) {
    return number(Math.abs(rate - measurement.before()))
        + " (to "
        + apart(rate, measurement.before())
        + ")";
  }

  /** With enough digits to tell it from another rate. */
  private static String apart(double rate, double other) {
    double more = Math.ceil(FastMath.log10(Math.max(rate, other) / Math.abs(rate - other))) - 1;
    return rate == 0 ? "0" : Text.rounded(rate, 3 + (int) Math.max(0, Math.min(12, more)));
  }

  private static String scaled(PlannedMeasurement measurement, PrecisionTarget target) {
    double factor = requireNonNull(target.factor());
    double before = factor * measurement.before();
    double after = factor * measurement.after();
    return "%s times both rates (%s and %s)"
        .formatted(number(factor), apart(before, after), apart(after, before));
  }

  private static String number(double value) {
    return value == 0 ? "0" : Text.rounded(value, 3);
  }

  private static String percent(double share) {
    return (share < 0.1 || share > 0.99
            ? Text.brief((double) Math.round(1000 * share) / 10)
            : Long.toString(Math.round(100 * share)))
        + "%";
  }
}
