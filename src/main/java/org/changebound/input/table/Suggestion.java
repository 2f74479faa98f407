package org.changebound.input.table;

import java.util.List;
import org.changebound.base.Setting;

/** A way to read a file, with the choices that select it. */
public record Suggestion(String meaning, List<Setting.Choice> choices) {
  public static Suggestion of(String meaning, Setting.Choice... choices) {
    return new Suggestion(meaning, List.of(choices));
  }
}
