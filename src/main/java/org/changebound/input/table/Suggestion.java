package org.changebound.input.table;

import java.util.List;
import java.util.stream.Stream;
import org.changebound.base.Setting;

/** A way to read a file, with the choices that select it. */
public record Suggestion(String meaning, List<Setting.Choice> choices) {
  public static Suggestion of(String meaning, Setting.Choice... choices) {
    return new Suggestion(meaning, List.of(choices));
  }

  /** One for each part of a file that could be the data, such as a workbook's sheets. */
  public static List<Suggestion> ofParts(String noun, Stream<String> names) {
    return names
        .map(name -> of("The " + noun + " '" + name + "'", Setting.SHEET.of(name)))
        .toList();
  }
}
