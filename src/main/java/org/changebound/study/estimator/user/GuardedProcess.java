package org.changebound.study.estimator.user;

import java.io.IOException;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A program that cannot outlive this JVM. It runs in a process group of its own, beside a guard
 * that kills the group as soon as its pipe from the JVM closes, which even SIGKILL causes. Children
 * that have left the group are found by a mark in their environment, where /proc shows that.
 */
final class GuardedProcess {
  final Process process;
  private final Process guard;

  GuardedProcess(Launch launch) throws IOException {
    // The mark is the variable's name, so that a nested run keeps the outer run's mark too.
    String mark = "CHANGEBOUND_" + UUID.randomUUID().toString().replace('-', '_');
    var builder = new ProcessBuilder(launch.program());
    builder.environment().put(mark, "1");
    process = builder.start();
    try {
      guard =
          new ProcessBuilder(
                  Stream.concat(
                          launch.guard().stream(), Stream.of(Long.toString(process.pid()), mark))
                      .toList())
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

  /** Ends the program with all that it has started. */
  void kill() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    try {
      guard.getOutputStream().close();
    } catch (IOException guardIsGone) {
      process.toHandle().destroyForcibly();
    }
  }
}
