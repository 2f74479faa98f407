package org.changebound.input.table;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.base.Setting;

/** What the user has said about a file. All else is left to be found out. */
public record ReadOptions(List<Setting.Choice> choices, Caller caller) {
  /** For a reader whose user has no options to give. */
  public static final ReadOptions NONE =
      new ReadOptions(
          List.of(), choice -> "the option '" + choice.setting().key() + "' of segment");

  private static final Set<Setting> KINDS =
      EnumSet.of(Setting.EVENTS, Setting.WAITS, Setting.CUMULATIVE);
  private static final Set<Setting> REPEATABLE =
      EnumSet.of(Setting.WHERE, Setting.OBSERVED, Setting.UNOBSERVED);

  public boolean hasAny(Setting... settings) {
    return choices.stream().anyMatch(choice -> List.of(settings).contains(choice.setting()));
  }

  public boolean has(Setting.Choice choice) {
    return choices.contains(choice);
  }

  public Optional<String> value(Setting setting) {
    return values(setting).stream().findFirst();
  }

  public List<String> values(Setting setting) {
    return choices.stream()
        .filter(choice -> choice.setting() == setting)
        .map(Setting.Choice::value)
        .toList();
  }

  /** Whether the two say the same of these settings. */
  public boolean agreesWith(ReadOptions other, Setting... settings) {
    return Stream.of(settings).allMatch(setting -> values(setting).equals(other.values(setting)));
  }

  /** Each added choice replaces those that it contradicts. */
  public ReadOptions with(List<Setting.Choice> added) {
    List<Setting.Choice> all = new ArrayList<>(choices);
    for (Setting.Choice choice : added) {
      Setting setting = choice.setting();
      all.removeIf(
          old ->
              (old.setting() == setting && !REPEATABLE.contains(setting))
                  || (KINDS.contains(old.setting()) && KINDS.contains(setting)));
      all.add(choice);
    }
    return new ReadOptions(all, caller);
  }

  public String say(String template, Object... arguments) {
    return caller.say(template, arguments);
  }

  public InputException fault(String template, Object... arguments) {
    return caller.fault(template, arguments);
  }
}
