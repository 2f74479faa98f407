package org.changebound.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.changebound.text.Json;

/**
 * Messages to and from the Python package. Each is a line of JSON with the "id" of its call, and
 * then as many further bytes as its "size" says. The format is no promise: a wheel holds both
 * sides.
 */
final class PythonPipe {
  // Sets our lines apart from any that the JVM itself prints.
  private static final String MARK = "changebound ";
  // A pickled estimator is one long string.
  private static final ObjectMapper READER =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
              .build());

  private final InputStream in;
  private final OutputStream out;

  PythonPipe(InputStream in, OutputStream out) {
    this.in = new BufferedInputStream(in);
    this.out = new BufferedOutputStream(out, 1 << 16);
  }

  /** Empty once Python has hung up, or died. */
  Optional<PythonCall> next() {
    try {
      var line = new ByteArrayOutputStream();
      for (int read = in.read(); read != '\n'; read = in.read()) {
        if (read < 0) {
          return Optional.empty();
        }
        line.write(read);
      }
      JsonNode request = READER.readTree(line.toByteArray());
      byte[] attachment = new byte[request.path("size").asInt()];
      return in.readNBytes(attachment, 0, attachment.length) < attachment.length
          ? Optional.empty()
          : Optional.of(new PythonCall(this, request, attachment));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  void send(long id, Map<String, ?> fields, byte[] attachment) {
    Map<String, Object> head = new LinkedHashMap<>(fields);
    head.put("id", id);
    head.put("size", attachment.length);
    byte[] line = (MARK + Json.compact(head) + "\n").getBytes(UTF_8);
    synchronized (out) {
      try {
        out.write(line);
        out.write(attachment);
        out.flush();
      } catch (IOException gone) {
        // The end of the input says so too, and ends this process.
      }
    }
  }
}
