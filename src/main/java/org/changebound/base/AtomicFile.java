package org.changebound.base;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Replaces a file so that a reader, or a crash, finds either the old one or the new one whole. */
public final class AtomicFile {
  private AtomicFile() {}

  public static void write(Path file, String text) {
    write(file, text.getBytes(UTF_8));
  }

  /** Writes a file's content to a stream, and leaves that open. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public static void write(Path file, byte[] bytes) {
    write(file, out -> out.write(bytes));
  }

  public static void write(Path file, Content content) {
    Path draft = draftOf(file);
    try {
      try (FileChannel channel =
          FileChannel.open(
              draft,
              StandardOpenOption.CREATE,
              StandardOpenOption.TRUNCATE_EXISTING,
              StandardOpenOption.WRITE)) {
        content.writeTo(Channels.newOutputStream(channel));
        channel.force(false);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      try {
        Files.deleteIfExists(draft);
      } catch (IOException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      String fix = "Check the directory's free space and permissions, then repeat the command.";
      throw new RunException(
          "cannot write %s: %s. %s".formatted(file, ErrorMessages.describe(e), fix), e);
    }
  }

  public static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      String cause = "cannot remove the outdated " + file + ": " + ErrorMessages.describe(e);
      throw new RunException(cause + ". Check the directory's permissions.", e);
    }
  }

  /** One fixed name for each file, so that drafts left by crashes never pile up. */
  public static Path draftOf(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".changebound-draft");
  }
}
