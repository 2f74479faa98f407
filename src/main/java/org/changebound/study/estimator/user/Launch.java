package org.changebound.study.estimator.user;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a {@link GuardedProcess} is started, as two lists of arguments.
 *
 * @param program must run no code of the user's before it has read one empty line, which comes once
 *     the guard is up
 * @param guard is also given the program's process id and its mark. It kills both kinds of process
 *     when its own input ends.
 */
public record Launch(List<String> program, List<String> guard) {
  // The command starts only once its guard is up, and not at all if the JVM dies before that.
  private static final String GATE = "read -r go && exec /bin/sh -c \"$1\"";
  private static final String GUARD =
      """
      trap '' HUP INT TERM
      read -r never
      kill -s KILL -- "-$1" || kill -s KILL "$1"
      # Again and again, as one may have forked meanwhile.
      for round in 1 2 3 4 5; do
        marked=$(grep -lsF "$2=" /proc/[0-9]*/environ)
        [ -n "$marked" ] || break
        for file in $marked; do
          file=${file#/proc/}
          kill -s KILL "${file%/*}"
        done
      done
      """;
  private static final List<String> OWN_SESSION =
      Stream.of("/usr/bin/setsid", "/bin/setsid")
          .filter(path -> Files.isExecutable(Path.of(path)))
          .limit(1)
          .toList();

  /** Without /proc and a setsid program, only the command's first process is sure to be killed. */
  static Launch inAShell(String command) {
    return new Launch(shell(GATE, command), shell(GUARD));
  }

  private static List<String> shell(String script, String... arguments) {
    return Stream.of(
            OWN_SESSION, List.of("/bin/sh", "-c", script, "changebound"), List.of(arguments))
        .flatMap(List::stream)
        .toList();
  }
}
