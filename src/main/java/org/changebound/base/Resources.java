package org.changebound.base;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The files packed into the jar. */
public final class Resources {
  private Resources() {}

  /** Reads a resource; a relative name is looked up under {@code /org/changebound}. */
  public static String text(String name) {
    String path = name.startsWith("/") ? name : "/org/changebound/" + name;
    try (InputStream in = Resources.class.getResourceAsStream(path)) {
      return new String(requireNonNull(in, path).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String version() {
    return text("version.txt").strip();
  }
}
