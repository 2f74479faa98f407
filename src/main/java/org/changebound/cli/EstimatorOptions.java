package org.changebound.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.changebound.montecarlo.Estimators;
import picocli.CommandLine.Option;

/** Where users' estimators are found. */
final class EstimatorOptions {
  @Option(
      names = "--jar",
      paramLabel = "FILE",
      description = "A jar, or a directory of classes, with your estimators. Repeatable.")
  List<Path> jars = new ArrayList<>();

  Estimators estimators() {
    return Estimators.with(jars);
  }
}
