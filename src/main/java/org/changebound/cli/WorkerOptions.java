package org.changebound.cli;

import picocli.CommandLine.Option;

/** How many cores to use. */
final class WorkerOptions {
  private static final int MAX_WORKERS = 4096;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "Tasks to run at once (default: one for each core).")
  int workers = Runtime.getRuntime().availableProcessors();

  int atLeast(int least) {
    Subcommand.checkRange("--workers", workers, least, MAX_WORKERS);
    return workers;
  }
}
