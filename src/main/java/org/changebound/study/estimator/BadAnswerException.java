package org.changebound.study.estimator;

/**
 * What a user's code or file gave for one trial cannot be used. The caller knows whose it is, and
 * for which trial.
 */
public class BadAnswerException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String given;
  private final String fix;

  /**
   * Both are without a full stop.
   *
   * @param given follows the word "gave", as in "a negative rate"
   */
  public BadAnswerException(String given, String fix) {
    super(given + ". " + fix);
    this.given = given;
    this.fix = fix;
  }

  public String given() {
    return given;
  }

  public String fix() {
    return fix;
  }
}
