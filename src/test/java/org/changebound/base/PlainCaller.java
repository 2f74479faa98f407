package org.changebound.base;

import java.util.List;
import java.util.stream.Collectors;

/** Spells a setting as [name] or [name=value], so that a test sees which one a message names. */
public record PlainCaller() implements Caller {
  @Override
  public String spell(Setting.Choice choice) {
    return "["
        + choice.setting().key()
        + (choice.value().isEmpty() ? "" : "=" + choice.value())
        + "]";
  }

  @Override
  public String call(List<Setting.Choice> reading) {
    return reading.stream().map(this::spell).collect(Collectors.joining(" "));
  }
}
