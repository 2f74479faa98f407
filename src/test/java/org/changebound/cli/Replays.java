package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows the replay command in a failure's message. */
public final class Replays {
  private static final Pattern REPLAY =
      Pattern.compile(
          "on trial (\\d+)\\b.* To replay it: changebound simulate .* (--point \\d+ --trial \\1)\n");

  private Replays() {}

  public static int firstCount(Outcome failure, Path directory) {
    Matcher replay = REPLAY.matcher(failure.err());
    assertThat(replay.find()).as(failure.err()).isTrue();
    List<List<String>> rows =
        Outcome.of("simulate", directory, replay.group(2))
            .succeeded()
            .out()
            .lines()
            .map(line -> List.of(line.split(",")))
            .toList();
    assertThat(rows).hasSize(2);
    return Integer.parseInt(rows.get(1).get(rows.get(0).indexOf("x1")));
  }
}
