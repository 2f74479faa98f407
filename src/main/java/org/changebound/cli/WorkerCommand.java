package org.changebound.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import org.changebound.base.Caller;
import org.changebound.base.Setting;
import org.changebound.process.BackgroundWriter;
import org.changebound.process.Logging;
import org.changebound.study.engine.cluster.Endpoint;
import org.changebound.study.engine.cluster.RemoteWorker;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.monitor.TerminalProgress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "worker",
    description = "Lend this machine's cores to a run that was started with --listen.",
    footer = "  changebound worker --join 127.0.0.1:2552")
final class WorkerCommand extends Subcommand {
  @Option(
      names = "--join",
      required = true,
      paramLabel = "HOST:PORT",
      description = "The address that the run listens on.")
  String join;

  @Option(
      names = "--keys",
      paramLabel = "DIR",
      description = "The run's keys, needed for any address but loopback.")
  @Nullable Path keys;

  @Mixin WorkerOptions workerOptions = new WorkerOptions();
  @Mixin EstimatorOptions estimatorOptions = new EstimatorOptions();

  @Option(
      names = "--patience",
      paramLabel = "SECONDS",
      description = "How long to wait for an absent coordinator (default: 3600).")
  long patience = 3600;

  @Override
  public Integer call() throws InterruptedException {
    int workers = workerOptions.atLeast(1);
    checkRange("--patience", patience, 0, 1e9);
    Endpoint coordinator = Endpoint.parse(Setting.JOIN, join, keys, Caller.FLAGS);
    Logging.silence();
    try (Estimators estimators = estimatorOptions.estimators();
        var messages = new BackgroundWriter(spec.commandLine().getErr())) {
      new RemoteWorker(
              coordinator,
              workers,
              estimators,
              new TerminalProgress(new PrintWriter(messages), false)::say)
          .serve(Duration.ofSeconds(patience));
    }
    return 0;
  }
}
