package org.changebound.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.plot.FigureFile;

/** The files that a request names for its answer. */
final class OutputFiles {
  private OutputFiles() {}

  /** Refuses, before any work, a file that cannot be written or that is one of the inputs. */
  static void check(Options options, Path... inputs) {
    options.path(Setting.PLOT).ifPresent(plot -> FigureFile.checkName(plot, options.caller()));
    for (Setting setting : List.of(Setting.PLOT, Setting.FIT)) {
      options.path(setting).ifPresent(file -> check(options.caller().name(setting), file, inputs));
    }
  }

  private static void check(String setting, Path file, Path... inputs) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new InputException(
          setting + ": the directory of " + file + " does not exist. Create it first.");
    }
    if (Files.exists(file)
        && (!Files.isRegularFile(file)
            || Stream.of(inputs).anyMatch(input -> isSameFile(input, file)))) {
      throw new InputException(
          setting
              + " would replace "
              + file
              + ", which is the input or no plain file. Name another.");
    }
  }

  private static boolean isSameFile(Path first, Path second) {
    try {
      return Files.isSameFile(first, second);
    } catch (IOException absent) {
      return false;
    }
  }
}
