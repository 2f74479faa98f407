package org.changebound.cli;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A test that starts real processes, with a folder for them. It ends those that it started. */
abstract class WithProcesses {
  @TempDir Path folder;
  Jar jar;
  // Not made yet; for a run's --out.
  Path directory;

  @BeforeEach
  void prepareFolder() {
    jar = new Jar(folder);
    directory = folder.resolve("run");
  }

  @AfterEach
  void endProcesses() {
    jar.close();
  }
}
