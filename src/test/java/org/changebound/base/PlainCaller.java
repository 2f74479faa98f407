package org.changebound.base;

/** Spells a setting as [name] or [name=value], so that a test sees which one a message names. */
public record PlainCaller() implements Caller {
  @Override
  public String spell(Setting.Choice choice) {
    return "["
        + choice.setting().key()
        + (choice.value().isEmpty() ? "" : "=" + choice.value())
        + "]";
  }
}
