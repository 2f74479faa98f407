package org.changebound.store;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.changebound.base.Causes;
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

  static synchronized void load() {
    if (loaded || System.getProperty(FOLDER_PROPERTY) != null) {
      return;
    }
    try {
      Path folder = Files.createTempDirectory("changebound-sqlite");
      System.setProperty(FOLDER_PROPERTY, folder.toString());
      try {
        loaded = SQLiteJDBCLoader.initialize();
      } finally {
        System.clearProperty(FOLDER_PROPERTY);
        try (Stream<Path> files = Files.walk(folder)) {
          files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
      }
    } catch (Exception e) {
      throw new RunException(
          "cannot unpack SQLite into %s: %s. Free some space there, or name another place with JAVA_OPTS=-Djava.io.tmpdir=DIR."
              .formatted(System.getProperty("java.io.tmpdir"), Causes.describe(e)),
          e);
    }
  }
}
