package org.changebound.study.estimator.user;

import org.changebound.model.Model;
import org.changebound.study.estimator.BadAnswerException;
import org.changebound.study.estimator.Estimate;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A user's estimator or generator failed on one trial. A subject names it, as in "the estimator
 * mine".
 */
public final class EstimatorException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_REASON = 200;

  /** What a failure means for the trials that follow. */
  public enum Kind {
    /** It answered, but with no estimate. It can go on, and would answer the same again. */
    NO_ESTIMATE,
    /** It printed something else, or ended in good order. It must be started afresh to go on. */
    OUT_OF_STEP,
    /** It threw or died. Once started afresh, it may do better on the same series. */
    CRASH,
    /** It ended after it had given up the trial before. This trial is yet to be tried. */
    NOT_TRIED,
    /** It cannot be run, or its answers may belong to other trials. No trial is to blame. */
    UNUSABLE
  }

  private final Kind kind;
  private final String subject;
  private final long trial;
  private final String reason;

  /**
   * None of the texts has a last full stop.
   *
   * @param fault follows the subject, as in "exited with code 1"
   * @param detail none or more sentences
   * @param reason what a count of failures lists it as
   */
  EstimatorException(
      Kind kind,
      String subject,
      long trial,
      String fault,
      String detail,
      String reason,
      @Nullable Throwable cause) {
    super(
        "%s %s on trial %s%s"
            .formatted(subject, fault, trial, detail.isEmpty() ? "" : ". " + detail),
        cause);
    this.kind = kind;
    this.subject = subject;
    this.trial = trial;
    String line = Text.printable(reason.strip().replaceAll("\\s+", " "));
    this.reason =
        line.codePoints()
            .limit(LONGEST_REASON)
            .map(each -> Character.getType(each) == Character.SURROGATE ? '?' : each)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();
  }

  public EstimatorException(
      Kind kind,
      String subject,
      long trial,
      String fault,
      String detail,
      @Nullable Throwable cause) {
    this(kind, subject, trial, fault, detail, fault, cause);
  }

  public EstimatorException(Kind kind, String subject, long trial, String fault) {
    this(kind, subject, trial, fault, "", null);
  }

  static EstimatorException of(Kind kind, String subject, long trial, BadAnswerException bad) {
    String fault = "gave " + bad.given();
    return new EstimatorException(
        kind, subject, trial, fault, bad.fix(), fault.replaceFirst(",$", ""), null);
  }

  /** Refuses an estimate that would spoil the sums. */
  static void checkRange(String subject, long trial, Model model, int index, double value) {
    if (!(Math.abs(value) < Estimate.LARGEST)) {
      throw new EstimatorException(
          Kind.NO_ESTIMATE,
          subject,
          trial,
          "returned " + value + " for " + model.parameters().get(index));
    }
  }

  public Kind kind() {
    return kind;
  }

  public String subject() {
    return subject;
  }

  public long trial() {
    return trial;
  }

  /** On one line, without the subject, the trial or any advice. */
  public String reason() {
    return reason;
  }
}
