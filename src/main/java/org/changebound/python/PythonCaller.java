package org.changebound.python;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.service.SegmentOptions;
import org.changebound.text.Json;

/**
 * Spells settings as keyword arguments, and a request to segment as a call that can be pasted.
 *
 * @param data that call's first argument, as Python source
 */
record PythonCaller(String data, List<Setting.Choice> request) implements Caller {
  private static final Set<Setting> SWITCHES =
      Set.of(
          Setting.EVENTS,
          Setting.WAITS,
          Setting.CUMULATIVE,
          Setting.SUM,
          Setting.ROUND,
          Setting.NO_DASHBOARD);
  // A heading may look like a number, and is text all the same.
  private static final Set<Setting> HEADINGS =
      Set.of(
          Setting.COLUMN,
          Setting.LABELS,
          Setting.EXPOSURE,
          Setting.BACKGROUND_COLUMN,
          Setting.BY,
          Setting.SHEET,
          Setting.REDO);

  @Override
  public boolean runsAllOffered() {
    return true;
  }

  @Override
  public String name(Setting setting) {
    return "`" + keyword(setting) + "`";
  }

  @Override
  public String spell(Setting.Choice choice) {
    Setting setting = choice.setting();
    String value = choice.value();
    if (value.isEmpty() && !SWITCHES.contains(setting)) {
      return setting == Setting.JSON
          ? "`outliers`"
          : setting == Setting.FIT ? "to_pandas('rows')" : name(setting);
    }
    return switch (setting) {
      case SET, ESTIMATOR, GENERATOR -> entry(setting, value.split("=", 2));
      case RATES -> "rates=(" + value.replace(",", ", ") + ")";
      default -> argument(setting, List.of(value));
    };
  }

  @Override
  public String spell(Setting.Choice first, Setting.Choice second) {
    return spell(first) + ", " + spell(second);
  }

  @Override
  public String spellAll(List<Setting.Choice> choices) {
    return argument(choices.get(0).setting(), choices.stream().map(Setting.Choice::value).toList());
  }

  @Override
  public String call(List<Setting.Choice> reading) {
    Map<Setting, List<String>> values = new LinkedHashMap<>();
    for (Setting.Choice choice : SegmentOptions.withReading(request, reading)) {
      values.computeIfAbsent(choice.setting(), first -> new ArrayList<>()).add(choice.value());
    }
    return Stream.concat(
            Stream.of(data),
            values.entrySet().stream().map(each -> argument(each.getKey(), each.getValue())))
        .collect(Collectors.joining(", ", "segment(", ")"));
  }

  /** What was said of some bounds, as sentences. A note is stored, and so has a study's key. */
  static List<String> notes(Map<String, String> byBound) {
    return byBound.entrySet().stream()
        .map(note -> "The bound " + note.getKey() + " " + note.getValue() + ".")
        .map(
            note -> note.replace(Setting.CERTIFIED_BUDGET.key(), keyword(Setting.CERTIFIED_BUDGET)))
        .toList();
  }

  static String quoted(String text) {
    return text.matches("[^'\\\\\\p{Cc}]*") ? "'" + text + "'" : Json.compact(text);
  }

  private static String keyword(Setting setting) {
    boolean plural = setting == Setting.ESTIMATOR || setting == Setting.GENERATOR;
    return setting.key().replace('-', '_') + (plural ? "s" : "");
  }

  /** Of a keyword that takes a dict: one key, or one key with its value. */
  private static String entry(Setting setting, String[] pair) {
    if (pair.length == 1) {
      return keyword(setting) + "[" + quoted(pair[0]) + "]";
    }
    String value = pair[1].equals("null") ? "None" : literal(pair[1]);
    return "%s={%s: %s}".formatted(keyword(setting), quoted(pair[0]), value);
  }

  private static String argument(Setting setting, List<String> values) {
    String listed =
        values.stream()
            .map(value -> HEADINGS.contains(setting) ? quoted(value) : literal(value))
            .collect(Collectors.joining(", "));
    return keyword(setting)
        + "="
        + (SWITCHES.contains(setting) ? "True" : values.size() > 1 ? "[" + listed + "]" : listed);
  }

  /** As Python source. A number stays one. */
  private static String literal(String value) {
    return value.matches("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?") ? value : quoted(value);
  }
}
