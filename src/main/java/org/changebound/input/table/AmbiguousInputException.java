package org.changebound.input.table;

import java.util.List;
import org.changebound.base.Setting;

/** A file can be read in more than one way. Says why, and offers each way, the likeliest first. */
public final class AmbiguousInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A way to read the file, with the choices that select it. */
  public record Suggestion(String meaning, List<Setting.Choice> choices) {
    public static Suggestion of(String meaning, Setting.Choice... choices) {
      return new Suggestion(meaning, List.of(choices));
    }
  }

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
