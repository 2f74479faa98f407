package org.changebound.input.table;

import java.util.List;

/** A file can be read in several ways. Says why, and suggests each way, the likeliest first. */
public final class AmbiguousInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient List<Suggestion> suggestions;

  public AmbiguousInputException(String cause, List<Suggestion> suggestions) {
    super(cause);
    this.suggestions = suggestions;
  }

  public List<Suggestion> suggestions() {
    return suggestions;
  }

  public String cause() {
    return String.valueOf(getMessage());
  }
}
