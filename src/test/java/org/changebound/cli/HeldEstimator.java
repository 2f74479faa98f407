package org.changebound.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.changebound.estimate.ChangeDetector;
import org.changebound.estimate.Estimator;
import org.changebound.model.Model;

/** Crawls while a file exists, so that a test decides when a run ends, however fast the machine. */
public final class HeldEstimator implements Estimator {
  static final String PROPERTY = "hold";
  static final String FLAGS =
      "--jar target/test-classes --set estimators=[map,org.changebound.cli.HeldEstimator]";

  private final Path hold = Path.of(System.getProperty(PROPERTY, "no such file"));

  /**
   * The same for scenarios. It reports one change, at a place that depends on the counts and the
   * seed.
   */
  public static final class Detector implements ChangeDetector {
    private final HeldEstimator held = new HeldEstimator();

    @Override
    public Detection detect(int[] counts, Context context) {
      held.crawl();
      return Detection.of(1 + (counts[0] + context.seed() % 100) % (counts.length - 1));
    }
  }

  private void crawl() {
    if (Files.exists(hold)) {
      LockSupport.parkNanos(12_000_000);
    }
  }

  @Override
  public double[] estimate(int[] counts, Model model) {
    crawl();
    double[] estimate = new double[model.dimension()];
    Arrays.fill(estimate, counts[0]);
    return estimate;
  }
}
