package org.changebound.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Text;
import org.changebound.plan.Answer;
import org.changebound.plan.Question;
import org.changebound.plan.Rehearsal;
import org.changebound.plan.Target;

/** A plan in plain sentences. */
public final class PlanReport {
  private PlanReport() {}

  public static String text(Answer answer) {
    Question question = answer.question();
    List<String> paragraphs =
        new ArrayList<>(
            List.of(
                heading(question)
                    + "\nAll times are in your unit, the one that the rates are counted in.",
                floor(answer),
                rehearsal(answer)));
    Target target = answer.target();
    Double within = question.within();
    if (target != null && within != null) {
      paragraphs.add(target(question, target, within));
    }
    return String.join("\n\n", paragraphs) + "\n";
  }

  static String heading(Question question) {
    Double bin = question.bin();
    String course =
        question.hasChange()
            ? "%s to %s, at any moment in"
                .formatted(
                    question.after() > question.before() ? "rises" : "falls",
                    Text.exact(question.after()))
            : "does not change during";
    return "A rate of %s %s a window of %s%s."
        .formatted(
            Text.exact(question.before()),
            course,
            Text.exact(question.duration()),
            bin == null ? "" : ", counted in bins of " + Text.exact(bin));
  }

  private static String floor(Answer answer) {
    Question question = answer.question();
    String rmse = number(answer.floorRmse());
    if (!question.hasChange()) {
      return "The rates are equal, so the counts say nothing. The best guess is the middle, with a root-mean-square error (RMSE) of "
          + rmse
          + ".";
    }
    if (answer.isBinLimited()) {
      return """
          The bins, not the counts, limit the precision.
          A change on a bin's edge can be timed to a root-mean-square error (RMSE) of %s at best.
          But rounding a change to the nearest edge is itself an RMSE of %s. With finer bins the least RMSE is %s."""
          .formatted(rmse, number(answer.roundingRmse()), number(answer.unbinnedRmse()));
    }
    String text =
        "No method can time the change to a root-mean-square error (RMSE) under "
            + rmse
            + ",\neven if it is told both rates.";
    if (answer.unbinnedRmse() > 0.9 * question.duration() / Math.sqrt(12)) {
      text +=
          "\nThat is little better than guessing the middle: the change is too faint for this window.";
    }
    return question.bin() == null
        ? text
        : text
            + "\nThat is for a change on a bin's edge. The counts set the limit: with the finest bins it is "
            + number(answer.unbinnedRmse())
            + ".";
  }

  private static String rehearsal(Answer answer) {
    Rehearsal rehearsal = answer.rehearsal();
    Rehearsal.Estimate found = rehearsal.found();
    Rehearsal.Estimate error = rehearsal.error95();
    boolean change = answer.question().hasChange();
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
    return text
        + "\nIn brackets are 95%% intervals, from %s simulations in bins of %s%s, with --background none."
            .formatted(
                rehearsal.trials(),
                number(rehearsal.bin()),
                rehearsal.watched() + 1.5 * rehearsal.bin() < answer.question().duration()
                    ? ", cut to the " + number(rehearsal.watched()) + " around the change"
                    : "");
  }

  private static String target(Question question, Target target, double within) {
    String wanted = "An RMSE of " + Text.exact(within);
    Double factor = target.factor();
    String verdict =
        switch (target.status()) {
          case BINS_TOO_WIDE ->
              wanted
                  + " is out of reach with these bins, however many counts there are. Use bins well under "
                  + number(within * Math.sqrt(12))
                  + ".";
          case NO_CHANGE ->
              wanted
                  + (within < question.duration() / Math.sqrt(12)
                      ? " is out of reach: with equal rates, no factor on them helps."
                      : " is met already, by guessing the middle.");
          case MET ->
              wanted
                  + " is met already"
                  + (requireNonNull(factor) == 0
                      ? ", by guessing the middle."
                      : ". It would still be with " + scaled(question, factor) + ".");
          case REACHABLE ->
              wanted + " needs at least " + scaled(question, requireNonNull(factor)) + ".";
        };
    Double up = target.rateUp();
    Double down = target.rateDown();
    if (up == null || up == question.before()) {
      return verdict;
    }
    return verdict
        + "\nFrom %s, the smallest step that can be timed that well is up by %s%s."
            .formatted(
                Text.exact(question.before()),
                step(question, up),
                down != null
                    ? ", or down by " + step(question, down)
                    : question.before() == 0 ? "" : "; even a fall to 0 is too small");
  }

  private static String step(Question question, double rate) {
    return number(Math.abs(rate - question.before()))
        + " (to "
        + apart(rate, question.before())
        + ")";
  }

  /** With enough digits to tell it from another rate. */
  private static String apart(double rate, double other) {
    double more = Math.ceil(FastMath.log10(Math.max(rate, other) / Math.abs(rate - other))) - 1;
    return rate == 0 ? "0" : Text.rounded(rate, 3 + (int) Math.max(0, Math.min(12, more)));
  }

  private static String scaled(Question question, double factor) {
    double before = factor * question.before();
    double after = factor * question.after();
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
