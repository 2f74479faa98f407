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
                    + "\nAll times are in your unit, the one that the rates are counted in."
                    + unwatched(question),
                floor(answer),
                rehearsal(answer)));
    Target target = answer.target();
    Double within = question.within();
    if (target != null && within != null) {
      paragraphs.add(target(answer, target, within));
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

  private static String unwatched(Question question) {
    return question.unwatched() == 0
        ? ""
        : "\nThe last %s fills no bin. It is left out, and the change is taken to come before it."
            .formatted(number(question.unwatched()));
  }

  private static String floor(Answer answer) {
    Question question = answer.question();
    String rmse = number(answer.anywhereRmse());
    if (!question.hasChange()) {
      return "The rates are equal, so the counts say nothing. The best guess is the middle, with a root-mean-square error (RMSE) of "
          + rmse
          + ".";
    }
    String text =
        "No method can time the change to a root-mean-square error (RMSE) under "
            + rmse
            + ",\neven if it is told both rates.";
    if (answer.anywhereRmse()
        > 0.9 * (question.duration() - question.unwatched()) / Math.sqrt(12)) {
      text +=
          "\nThat is little better than guessing the middle: the change is too faint for this window.";
    }
    if (question.bin() == null) {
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
    if (rehearsal.lowered()) {
      text +=
          "\nThat is at lower rates with as clear a step, since segment takes at most 1e12 counts.";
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

  private static String target(Answer answer, Target target, double within) {
    Question question = answer.question();
    String verdict =
        "An RMSE of "
            + Text.exact(within)
            + switch (target.status()) {
              case OUT_OF_REACH -> " is out of reach: with equal rates, no factor on them helps.";
              case MET_BY_GUESSING -> " is met already, by guessing the middle.";
              case MET ->
                  " is met already. It would still be with " + scaled(question, target) + ".";
              case REACHABLE ->
                  " needs at least "
                      + scaled(question, target)
                      + (1.01 * answer.unbinnedRmse() < within ? ", or finer bins." : ".");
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

  private static String scaled(Question question, Target target) {
    double factor = requireNonNull(target.factor());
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
