package org.changebound.base;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.text.Text;

/** Whoever asked for some work. Messages name settings, and the caller spells them. */
public interface Caller {
  /** Spells settings as the command's flags. */
  Caller FLAGS = choice -> Text.flag(choice.setting().key(), choice.value());

  String spell(Setting.Choice choice);

  /** Two choices that are to be given together. */
  default String spell(Setting.Choice first, Setting.Choice second) {
    return spell(first) + " " + spell(second);
  }

  /** Several values of one setting. */
  default String spellAll(List<Setting.Choice> choices) {
    return choices.stream().map(this::spell).collect(Collectors.joining(" "));
  }

  /** The caller's own segmentation again, with these choices of how to read its file. */
  default String call(List<Setting.Choice> reading) {
    return spellAll(reading);
  }

  /** Whether an estimator that the caller offers is run even if the study does not list it. */
  default boolean runsAllOffered() {
    return false;
  }

  /** The setting itself, as the subject of a sentence. */
  default String name(Setting setting) {
    return spell(setting.on());
  }

  /** Fills a template. Settings and choices among the arguments are spelled. */
  default String say(String template, Object... arguments) {
    return template.formatted(
        Stream.of(arguments)
            .map(each -> each instanceof Setting setting ? setting.on() : each)
            .map(each -> each instanceof Setting.Choice choice ? spell(choice) : each)
            .toArray());
  }

  default InputException fault(String template, Object... arguments) {
    return new InputException(say(template, arguments));
  }
}
