package org.changebound.study.estimator.user;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A shell command that cannot outlive this JVM. It runs in a process group of its own, beside a
 * guard that kills the group as soon as its pipe from the JVM closes, which even SIGKILL causes.
 * Children that have left the group are found by a mark in their environment, where /proc shows
 * that. Without it and a setsid program, only the command's first process is killed that way.
 */
final class GuardedProcess {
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

  final Process process;
  private final Process guard;

  GuardedProcess(String command) throws IOException {
    // The mark is the variable's name, so that a nested run keeps the outer run's mark too.
    String mark = "CHANGEBOUND_" + UUID.randomUUID().toString().replace('-', '_');
    ProcessBuilder builder = shell(GATE, command);
    builder.environment().put(mark, "1");
    process = builder.start();
    try {
      guard =
          shell(GUARD, Long.toString(process.pid()), mark)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException e) {
      process.destroyForcibly();
      throw e;
    }
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
  }

  /** Ends the command with all that it has started. */
  void kill() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    try {
      guard.getOutputStream().close();
    } catch (IOException guardIsGone) {
      process.toHandle().destroyForcibly();
    }
  }

  private static ProcessBuilder shell(String script, String... arguments) {
    return new ProcessBuilder(
        Stream.of(OWN_SESSION, List.of("/bin/sh", "-c", script, "changebound"), List.of(arguments))
            .flatMap(List::stream)
            .toList());
  }
}
