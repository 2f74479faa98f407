package org.changebound.input.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.RunException;
import org.jspecify.annotations.Nullable;

/** A file's bytes, which can be read many times and are never all held in memory. */
final class InputBytes implements Closeable {
  static final long LIMIT = 256L << 20;

  private static final int IN_MEMORY = 4 << 20;
  private static final int BUFFER = 1 << 16;

  private final String name;
  private final long size;
  // A short stream's bytes; or else the file, or the temporary copy of a long stream.
  private final byte[] held;
  private final @Nullable FileChannel channel;
  private final DoubleConsumer progress;

  private InputBytes(
      String name, byte[] held, @Nullable FileChannel channel, DoubleConsumer progress)
      throws IOException {
    this.name = name;
    this.held = held;
    this.channel = channel;
    this.progress = progress;
    size = channel == null ? held.length : channel.size();
  }

  static InputBytes of(Path file, String name, DoubleConsumer progress) throws IOException {
    if (Files.isRegularFile(file) && Files.size(file) > IN_MEMORY) {
      check(Files.size(file), name);
      return new InputBytes(name, new byte[0], FileChannel.open(file), progress);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return of(in, name, name, progress);
    }
  }

  /** The subject names the input in the error for one that is too large. */
  static InputBytes of(InputStream in, String name, String subject, DoubleConsumer progress)
      throws IOException {
    byte[] head = in.readNBytes(IN_MEMORY);
    if (head.length < IN_MEMORY) {
      return new InputBytes(name, head, null, progress);
    }
    FileChannel spool = openSpool();
    try {
      for (byte[] part = head; part.length > 0; part = in.readNBytes(1 << 20)) {
        check(spool.position() + part.length, subject);
        progress.accept(0);
        write(spool, part);
      }
      return new InputBytes(name, new byte[0], spool, progress);
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  static void check(long size, String subject) {
    if (size > LIMIT) {
      throw new InputException(
          "%s is larger than the limit of %s MiB. Is it the right file? If so, cut it down to the rows and columns that matter."
              .formatted(subject, LIMIT >> 20));
    }
  }

  String name() {
    return name;
  }

  long size() {
    return size;
  }

  /** Up to so many bytes from a place, each as the character of its value. */
  String peek(long from, int length) {
    try (InputStream in = stream(from, size, position -> {})) {
      return new String(in.readNBytes(length), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** For a quick pass, which shows no progress. */
  InputStream open() {
    return stream(0, size, position -> {});
  }

  /** For a pass that takes the progress from one share of the work to another. */
  InputStream open(double from, double to) {
    return stream(
        0, size, position -> report(from + (to - from) * (double) position / (double) size));
  }

  void report(double share) {
    progress.accept(share);
  }

  InputStream stream(long from, long to, LongConsumer reached) {
    return new BufferedInputStream(
        new InputStream() {
          private long position = from;

          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
          }

          @Override
          public int read(byte[] into, int offset, int wanted) throws IOException {
            int length = (int) Math.min(wanted, to - position);
            if (length <= 0) {
              return wanted == 0 ? 0 : -1;
            }
            if (channel == null) {
              System.arraycopy(held, (int) position, into, offset, length);
            } else {
              length =
                  channel.read(ByteBuffer.wrap(into, offset, Math.min(length, BUFFER)), position);
            }
            if (length < 0) {
              throw new IOException("it shrank while it was read");
            }
            position += length;
            reached.accept(position);
            return length;
          }
        },
        BUFFER);
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
    }
  }

  private static void write(FileChannel spool, byte[] part) {
    try {
      for (ByteBuffer rest = ByteBuffer.wrap(part); rest.hasRemaining(); ) {
        spool.write(rest);
      }
    } catch (IOException e) {
      throw noRoom(e);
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
            .formatted(System.getProperty("java.io.tmpdir"), ErrorMessages.describe(cause)),
        cause);
  }
}
