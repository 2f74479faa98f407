package org.changebound.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.service.SegmentOptions;
import org.changebound.text.Text;

/** Spells settings as flags, and a request to segment a file as a command that can be pasted. */
record ShellCaller(Path file, List<Setting.Choice> request) implements Caller {
  @Override
  public String spell(Setting.Choice choice) {
    return FLAGS.spell(choice);
  }

  @Override
  public String call(List<Setting.Choice> reading) {
    return SegmentOptions.withReading(request, reading).stream()
        .map(choice -> " " + spell(choice))
        .collect(
            Collectors.joining("", "changebound segment " + Text.shellWord(file.toString()), ""));
  }
}
