package org.changebound.table;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.changebound.base.Causes;
import org.changebound.base.InputException;
import org.changebound.base.RunException;

/** Reads input up to a limit, and refuses more without ever holding it in memory. */
final class BoundedBytes {
  static final long LIMIT = 256L << 20;

  private static final int IN_MEMORY = 8 << 20;

  private BoundedBytes() {}

  static byte[] of(Path file) throws IOException {
    if (Files.isRegularFile(file)) {
      check(Files.size(file), file.toString());
      return Files.readAllBytes(file);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return of(in, file.toString());
    }
  }

  /** A long stream waits in a temporary file until its size is known. */
  static byte[] of(InputStream in, String name) throws IOException {
    byte[] head = in.readNBytes(IN_MEMORY);
    if (head.length < IN_MEMORY) {
      return head;
    }
    try (FileChannel spool = openSpool()) {
      OutputStream out = Channels.newOutputStream(spool);
      for (byte[] part = head; part.length > 0; part = in.readNBytes(1 << 20)) {
        check(spool.position() + part.length, name);
        try {
          out.write(part);
        } catch (IOException e) {
          throw noRoom(e);
        }
      }
      byte[] all = new byte[(int) spool.size()];
      new DataInputStream(new BufferedInputStream(Channels.newInputStream(spool.position(0))))
          .readFully(all);
      return all;
    }
  }

  static void check(long size, String name) {
    if (size > LIMIT) {
      throw new InputException(
          name
              + " is larger than the limit of "
              + (LIMIT >> 20)
              + " MiB. Is it the right file? If so, cut it down to the rows and columns that matter.");
    }
  }

  private static FileChannel openSpool() {
    try {
      return FileChannel.open(
          Files.createTempFile("changebound", ".spool"),
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  private static RunException noRoom(IOException cause) {
    return new RunException(
        "cannot keep a long input in %s: %s. Name another place with JAVA_OPTS=-Djava.io.tmpdir=DIR."
            .formatted(System.getProperty("java.io.tmpdir"), Causes.describe(cause)),
        cause);
  }
}
