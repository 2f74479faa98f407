package org.changebound.base;

/** The caller's input is wrong. The message names the cause and how to fix it. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String key;

  public InputException(String message) {
    this("", message);
  }

  /** A fault in one setting, so that a reader can add the place where it was written. */
  public InputException(String key, String message) {
    super(message);
    this.key = key;
  }

  /** The setting at fault, such as {@code alpha}; empty if there is no single one. */
  public String key() {
    return key;
  }
}
