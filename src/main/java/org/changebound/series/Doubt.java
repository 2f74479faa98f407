package org.changebound.series;

import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.table.Column;

/** A stop that says what is in doubt, and gives the command for each way to read the file. */
final class Doubt {
  private final StringBuilder text;
  private final String command;

  Doubt(ReadOptions options, String cause) {
    command = options.command();
    text = new StringBuilder(cause);
  }

  static String flag(String name, Column column) {
    return name + " " + Text.shellWord(column.key());
  }

  Doubt or(String reading, String flags) {
    text.append("\n").append(reading).append(":\n  ").append(command).append(' ').append(flags);
    return this;
  }

  /** A reading that replaces a flag which the user gave. */
  Doubt orInsteadOf(String given, String reading, String flags) {
    text.append("\n")
        .append(reading)
        .append(":\n  ")
        .append(command.replace(" " + given, ""))
        .append(' ')
        .append(flags);
    return this;
  }

  InputException stop() {
    return new InputException(text.toString());
  }
}
