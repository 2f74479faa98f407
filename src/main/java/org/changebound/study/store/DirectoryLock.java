package org.changebound.study.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.changebound.base.InputException;
import org.changebound.text.Text;

/** Locks held by the operating system, which frees them when their process dies. */
final class DirectoryLock implements AutoCloseable {
  static final String FILE_NAME = "run.lock";

  // The offsets of two locked bytes: one is held by the live run, one by a writer of outputs.
  private static final int RUN = 0;
  private static final int OUTPUTS = 1;
  // A status command holds the run's byte for an instant.
  private static final Duration PATIENCE = Duration.ofMillis(300);
  // Closing any channel on a file frees all of this process's locks on it, so none is opened twice.
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  DirectoryLock(Path directory) throws IOException {
    file = directory.toRealPath().resolve(FILE_NAME);
    if (!HELD_HERE.add(file)) {
      throw inUse(directory);
    }
    try {
      channel =
          FileChannel.open(
              file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    } catch (IOException e) {
      HELD_HERE.remove(file);
      throw e;
    }
  }

  static boolean isLive(Path directory) throws IOException {
    Path file = directory.toRealPath().resolve(FILE_NAME);
    if (HELD_HERE.contains(file) || !Files.exists(file)) {
      return HELD_HERE.contains(file);
    }
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
      return channel.tryLock(RUN, 1, true) == null;
    }
  }

  /** Whether another process is running in this directory. */
  boolean isRunElsewhere() throws IOException {
    try (FileLock probe = channel.tryLock(RUN, 1, true)) {
      return probe == null;
    }
  }

  void claimRun(Path directory) throws IOException {
    long giveUp = System.nanoTime() + PATIENCE.toNanos();
    while (channel.tryLock(RUN, 1, false) == null) {
      if (System.nanoTime() - giveUp > 0) {
        throw inUse(directory);
      }
      LockSupport.parkNanos(PATIENCE.toNanos() / 10);
    }
  }

  /**
   * Waits for any other writer, so that a late report cannot replace final results by older ones.
   */
  void claimOutputs() throws IOException {
    channel.lock(OUTPUTS, 1, false);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD_HERE.remove(file);
    }
  }

  private static InputException inUse(Path directory) {
    return new InputException(
        "%s is in use by a run that is still going. Watch it with 'changebound status %s', stop it, or choose another directory."
            .formatted(directory, Text.shellWord(directory.toString())));
  }
}
