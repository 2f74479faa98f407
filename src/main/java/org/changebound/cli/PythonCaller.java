package org.changebound.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Setting;

/**
 * Spells settings as keyword arguments, and a request as a call that can be pasted.
 *
 * @param data the call's first argument, as Python source
 * @param others the user's options that are not about reading the data, by name and value
 */
record PythonCaller(String data, List<Map.Entry<String, String>> others) implements Caller {
  private static final Set<String> SWITCHES =
      Set.of("events", "waits", "cumulative", "sum", "round");
  // A heading may look like a number, and is text all the same.
  private static final Set<String> HEADINGS =
      Set.of("column", "labels", "exposure", "background-column", "by", "sheet");

  @Override
  public String spell(Setting.Choice choice) {
    String key = choice.setting().key();
    return switch (choice.setting()) {
      case JSON -> "`outliers`";
      case FIT -> "to_pandas('rows')";
      default ->
          choice.value().isEmpty() && !SWITCHES.contains(key)
              ? "`" + Keywords.name(key) + "`"
              : argument(key, List.of(choice.value()));
    };
  }

  @Override
  public String spell(Setting.Choice first, Setting.Choice second) {
    return spell(first) + ", " + spell(second);
  }

  @Override
  public String call(List<Setting.Choice> reading) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    ShellCaller.request(others, reading)
        .forEach(
            option ->
                values
                    .computeIfAbsent(option.getKey(), first -> new ArrayList<>())
                    .add(option.getValue()));
    return Stream.concat(
            Stream.of(data),
            values.entrySet().stream().map(each -> argument(each.getKey(), each.getValue())))
        .collect(Collectors.joining(", ", "segment(", ")"));
  }

  private static String argument(String key, List<String> values) {
    String listed =
        values.stream()
            .map(value -> HEADINGS.contains(key) ? Keywords.quoted(value) : Keywords.literal(value))
            .collect(Collectors.joining(", "));
    return Keywords.name(key)
        + "="
        + (SWITCHES.contains(key) ? "True" : values.size() > 1 ? "[" + listed + "]" : listed);
  }
}
