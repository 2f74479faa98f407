package org.changebound.study.store;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.changebound.base.ErrorMessages;
import org.changebound.base.RunException;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native library. The driver unpacks a copy for each process and removes it only on
 * a tidy exit, so the copy is removed here at once, where the system allows that.
 */
final class NativeSqlite {
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

  private static boolean loaded;

  private NativeSqlite() {}

  /** Many clusters mount the temporary directory noexec, so the database's own is tried next. */
  static synchronized void load(Path database) {
    if (loaded || System.getProperty(FOLDER_PROPERTY) != null) {
      return;
    }
    List<String> faults = new ArrayList<>();
    for (Path place :
        List.of(
            Path.of(System.getProperty("java.io.tmpdir")),
            requireNonNull(database.toAbsolutePath().getParent()))) {
      try {
        loadFrom(Files.createTempDirectory(place, ".changebound-sqlite"));
        return;
      } catch (Exception | UnsatisfiedLinkError e) {
        faults.add(place + " (" + ErrorMessages.describe(e) + ")");
      }
    }
    throw new RunException(
        "cannot load SQLite from %s. Name a place that is writable and may hold programs with JAVA_OPTS=-Djava.io.tmpdir=DIR."
            .formatted(String.join(" or from ", faults)));
  }

  private static void loadFrom(Path folder) throws Exception {
    System.setProperty(FOLDER_PROPERTY, folder.toString());
    try {
      Path probe = Files.createFile(folder.resolve("probe"));
      if (probe.toFile().setExecutable(true) && !Files.isExecutable(probe)) {
        throw new IOException("it is mounted noexec");
      }
      loaded = SQLiteJDBCLoader.initialize();
    } finally {
      System.clearProperty(FOLDER_PROPERTY);
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }
}
