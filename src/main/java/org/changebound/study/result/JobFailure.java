package org.changebound.study.result;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Collectors;
import org.changebound.model.Model;
import org.changebound.study.bound.Bound;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.answer.TrialFault;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Why a point's trials, or some of its bounds, were given up.
 *
 * @param trial the trial to replay; null if bounds failed
 * @param estimator the title of the one whose trials failed; null if the fault is no single one's
 * @param bounds those that needed the task; none if the trials failed
 */
public record JobFailure(
    String task,
    String cause,
    int attempts,
    @Nullable Long trial,
    @Nullable String estimator,
    List<Bound> bounds) {
  public static JobFailure ofBounds(String task, String cause, int attempts, List<Bound> bounds) {
    return new JobFailure(task, cause, attempts, null, null, bounds);
  }

  static JobFailure of(TrialFault fault) {
    return new JobFailure(
        fault.task(), fault.cause(), fault.attempts(), fault.trial(), fault.estimator(), List.of());
  }

  /** Such as "covering, single failed". */
  public String label() {
    return subject() + " failed";
  }

  /** The names of the bounds, or of the estimator. */
  public String subject() {
    return trial == null ? boundNames(", ") : requireNonNullElse(estimator, "trials");
  }

  /** A clause that follows the name of what failed. */
  public String reason() {
    return "failed in %s%s: %s"
        .formatted(task, attempts > 1 ? ", after " + attempts + " attempts" : "", cause);
  }

  /** The whole message, with the command that replays the task. */
  public String explain(Study study, int point, String directory) {
    return "%s%s %s. To replay it: changebound %s"
        .formatted(
            study.describe(point),
            trial == null ? ": " + boundNames(", ") : "",
            reason(),
            trial == null
                ? boundCommand(study, study.model(point))
                : simulateCommand(study, point, trial, directory));
  }

  /**
   * The arguments that print one trial's series. A generator's command is not stored, so the user
   * must fill it in.
   */
  public static String simulateCommand(Study study, int point, long trial, String directory) {
    return "simulate %s --point %s --trial %s".formatted(Text.shellWord(directory), point, trial)
        + study
            .scenario(point)
            .usersGenerator()
            .map(name -> " --generator " + name + "=COMMAND")
            .orElse("");
  }

  private String boundCommand(Study study, Model model) {
    return "bound --length %s --tau %s --alpha %s --beta %s --bounds %s%s"
        .formatted(
            model.length(),
            model.tau(),
            model.alpha().stream().map(Text::exact).collect(Collectors.joining(",")),
            Text.exact(model.beta()),
            boundNames(","),
            bounds.stream().anyMatch(Bound::isStatistical)
                ? " --certified-budget " + Text.exact(study.certifiedBudget())
                : "");
  }

  private String boundNames(String separator) {
    return bounds.stream().map(Bound::name).collect(Collectors.joining(separator));
  }
}
