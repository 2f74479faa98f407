package org.changebound.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.changebound.estimate.Estimator;
import org.changebound.model.Model;

/** Crawls while a file exists, so that a test decides when a run ends, however fast the machine. */
public final class HeldEstimator implements Estimator {
  static final String PROPERTY = "hold";
  static final String FLAGS =
      "--jar target/test-classes --set estimators=[map,org.changebound.cli.HeldEstimator]";

  private final Path hold = Path.of(System.getProperty(PROPERTY, "no such file"));

  @Override
  public double[] estimate(int[] counts, Model model) {
    if (Files.exists(hold)) {
      LockSupport.parkNanos(12_000_000);
    }
    double[] estimate = new double[model.dimension()];
    Arrays.fill(estimate, counts[0]);
    return estimate;
  }
}
