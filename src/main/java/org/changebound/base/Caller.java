package org.changebound.base;

import java.util.List;
import java.util.stream.Stream;

/** Whoever asked for a segmentation. Messages name settings, and the caller spells them. */
public interface Caller {
  String spell(Setting.Choice choice);

  /** Two choices that are to be given together. */
  default String spell(Setting.Choice first, Setting.Choice second) {
    return spell(first) + " " + spell(second);
  }

  /** The caller's own request again, with these choices of how to read its file. */
  String call(List<Setting.Choice> reading);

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
