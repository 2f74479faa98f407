package org.changebound;

import java.util.List;
import java.util.stream.Collectors;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.text.Text;

/** The Java calls take no options, so advice to their callers points at the command that does. */
record JavaCaller(String file) implements Caller {
  @Override
  public String spell(Setting.Choice choice) {
    return "the command's " + FLAGS.spell(choice);
  }

  @Override
  public String call(List<Setting.Choice> reading) {
    return "changebound segment "
        + Text.shellWord(file)
        + reading.stream().map(choice -> " " + FLAGS.spell(choice)).collect(Collectors.joining());
  }
}
