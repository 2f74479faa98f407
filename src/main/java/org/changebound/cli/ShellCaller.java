package org.changebound.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.text.Text;

/**
 * Spells settings as flags, and a request as a command that can be pasted.
 *
 * @param others the user's flags that are not about reading the file, by name and value
 */
record ShellCaller(Path file, List<Map.Entry<String, String>> others) implements Caller {
  private static final Set<String> FOR_ONE_SERIES = Set.of("plot", "fit");

  @Override
  public String spell(Setting.Choice choice) {
    return Text.flag(choice.setting().key(), choice.value());
  }

  @Override
  public String call(List<Setting.Choice> reading) {
    return request(others, reading)
        .map(option -> " " + Text.flag(option.getKey(), option.getValue()))
        .collect(
            Collectors.joining("", "changebound segment " + Text.shellWord(file.toString()), ""));
  }

  /** All options of a request, by name and value, without those that its reading rules out. */
  static Stream<Map.Entry<String, String>> request(
      List<Map.Entry<String, String>> others, List<Setting.Choice> reading) {
    boolean grouped = reading.stream().anyMatch(choice -> choice.setting() == Setting.BY);
    return Stream.concat(
        others.stream().filter(option -> !(grouped && FOR_ONE_SERIES.contains(option.getKey()))),
        reading.stream().map(choice -> Map.entry(choice.setting().key(), choice.value())));
  }
}
