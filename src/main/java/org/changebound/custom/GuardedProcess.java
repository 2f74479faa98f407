package org.changebound.custom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A shell command that cannot outlive this JVM. It runs in a process group of its own, beside a
 * guard that kills the group as soon as its pipe from the JVM closes, which even SIGKILL causes.
 * Where there is no setsid program, only the command's first process is killed that way.
 */
final class GuardedProcess {
  // The command starts only once its guard is up, and not at all if the JVM dies before that.
  private static final String GATE = "read -r go && exec /bin/sh -c \"$1\"";
  private static final String GUARD =
      "trap '' HUP INT TERM; read -r never; kill -s KILL -- \"-$1\" || kill -s KILL \"$1\"";
  private static final List<String> OWN_SESSION =
      Stream.of("/usr/bin/setsid", "/bin/setsid")
          .filter(path -> Files.isExecutable(Path.of(path)))
          .limit(1)
          .toList();

  final Process process;
  private final Process guard;

  GuardedProcess(String command) throws IOException {
    process = shell(GATE, command).start();
    try {
      guard =
          shell(GUARD, Long.toString(process.pid()))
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

  private static ProcessBuilder shell(String script, String argument) {
    return new ProcessBuilder(
        Stream.concat(
                OWN_SESSION.stream(), Stream.of("/bin/sh", "-c", script, "changebound", argument))
            .toList());
  }
}
