package org.changebound.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Standard output, which tells a closed pipe, as after "| head", from a real write error. */
final class StandardOutput extends FilterOutputStream {
  private volatile @Nullable IOException fault;

  StandardOutput() {
    super(new FileOutputStream(FileDescriptor.out));
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      fault = e;
      throw e;
    }
  }

  /**
   * Whether the error was a broken pipe. Java gives only the system's localised message, so we
   * break a pipe of our own and compare the two.
   */
  boolean readerHasLeft() {
    IOException seen = fault;
    if (seen == null) {
      return false;
    }
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
      return false;
    } catch (IOException broken) {
      return Objects.equals(broken.getMessage(), seen.getMessage());
    }
  }
}
