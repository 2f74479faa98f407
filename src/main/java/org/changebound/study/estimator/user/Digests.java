package org.changebound.study.estimator.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;

/** SHA-256 digests of code, which do not depend on where it lies or when it was packed. */
public final class Digests {
  private static final int HEX_DIGITS = 16;

  private Digests() {}

  /** Sixteen hexadecimal digits. */
  public static String of(String text) {
    return hex(sha().digest(text.getBytes(UTF_8)));
  }

  static String ofFile(Path file) {
    MessageDigest digest = sha();
    try (var in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    return hex(digest.digest());
  }

  /** The jar or directory that a class came from. */
  static Optional<Path> placeOf(Class<?> type) {
    try {
      var source = type.getProtectionDomain().getCodeSource();
      return source == null
              || source.getLocation() == null
              || !source.getLocation().getProtocol().equals("file")
          ? Optional.empty()
          : Optional.of(Path.of(source.getLocation().toURI()));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  /** Of every file in some jars and directories, with its name. A jar equals its unpacked form. */
  static String ofClassPath(List<Path> places) {
    Optional<Path> own = placeOf(Digests.class);
    SortedSet<String> entries = new TreeSet<>();
    for (Path place :
        places.stream()
            .map(each -> each.toAbsolutePath().normalize())
            .distinct()
            .filter(Files::exists)
            .filter(each -> !own.equals(Optional.of(each)))
            .toList()) {
      try {
        if (Files.isDirectory(place)) {
          // Adds the files that match, but no run's output: a directory may hold the user's other
          // work.
          addFiles(
              place,
              Path.of("").toAbsolutePath().startsWith(place) ? ".*\\.(class|jar|properties)" : ".*",
              entries);
        } else {
          try (FileSystem jar = FileSystems.newFileSystem(place)) {
            addFiles(jar.getPath("/"), "(?!META-INF/(MANIFEST.MF|maven/)).*", entries);
          }
        }
      } catch (IOException | UncheckedIOException | ProviderNotFoundException e) {
        throw unreadable(place, e);
      }
    }
    return of(String.join("\n", entries));
  }

  private static void addFiles(Path root, String names, Set<String> entries) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString().replace(File.separatorChar, '/');
        boolean ofARun = Files.exists(file.resolveSibling("run.lock"));
        if (!ofARun && name.matches(names) && !("/" + name).contains("/.")) {
          entries.add(name + " " + ofFile(file));
        }
      }
    }
  }

  private static InputException unreadable(Path file, Exception cause) {
    return new InputException(
        "cannot read the estimator's code in "
            + file
            + ": "
            + ErrorMessages.describe(cause)
            + ". Check that it is a jar, a directory or a script that you may read.");
  }

  private static String hex(byte[] digest) {
    return HexFormat.of().formatHex(digest).substring(0, HEX_DIGITS);
  }

  private static MessageDigest sha() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
