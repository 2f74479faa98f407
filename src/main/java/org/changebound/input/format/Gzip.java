package org.changebound.input.format;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.DoubleConsumer;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.changebound.base.InputException;

/** Unpacks gzip (RFC 1952). The JDK's reader takes a file that is cut between members as whole. */
final class Gzip extends InputStream {
  private final InputStream packed;
  private InputStream member = InputStream.nullInputStream();

  private Gzip(InputStream packed) {
    this.packed = packed;
  }

  static InputBytes unpack(InputBytes file, DoubleConsumer progress) {
    String name = file.name();
    try (InputStream packed = file.open()) {
      return InputBytes.of(new Gzip(packed), name, name + ", unpacked,", progress);
    } catch (IOException e) {
      throw new InputException(
          name + " is a gzip file that is cut short or damaged. Fetch it again.");
    }
  }

  @Override
  public int read() throws IOException {
    byte[] next = readNBytes(1);
    return next.length == 0 ? -1 : Byte.toUnsignedInt(next[0]);
  }

  @Override
  public int read(byte[] into, int offset, int wanted) throws IOException {
    int length = member.read(into, offset, wanted);
    while (length < 0 && hasNextMember()) {
      member = new GzipCompressorInputStream(packed);
      length = member.read(into, offset, wanted);
    }
    return length;
  }

  /** Tapes pad a file with zeros. */
  private boolean hasNextMember() throws IOException {
    int next = 0;
    while (next == 0) {
      packed.mark(1);
      next = packed.read();
    }
    packed.reset();
    return next > 0;
  }
}
