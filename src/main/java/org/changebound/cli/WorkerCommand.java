package org.changebound.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import org.changebound.base.Setting;
import org.changebound.process.BackgroundWriter;
import org.changebound.process.Logging;
import org.changebound.service.OfferedEstimators;
import org.changebound.service.Options;
import org.changebound.service.Workers;
import org.changebound.study.engine.cluster.Endpoint;
import org.changebound.study.engine.cluster.RemoteWorker;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.monitor.TerminalProgress;
import picocli.CommandLine.Command;

@Command(
    name = "worker",
    description = "Lend this machine's cores to a run that was started with --listen.",
    footer = "  changebound worker --join 127.0.0.1:2552")
final class WorkerCommand extends Subcommand {
  @Override
  List<Flag> flags() {
    return List.of(
        Flag.of(Setting.JOIN, "HOST:PORT", "The address that the run listens on.").required(),
        Flag.of(Setting.KEYS, "DIR", "The run's keys, needed for any address but loopback."),
        Flag.CORES,
        Flag.JARS,
        Flag.COMMANDS,
        Flag.GENERATORS,
        Flag.of(
            Setting.PATIENCE,
            "SECONDS",
            "How long to wait for an absent coordinator (default: 3600)."));
  }

  @Override
  public Integer call() throws InterruptedException {
    Options options = options();
    int workers = Workers.count(options, 1);
    int patience = options.integer(Setting.PATIENCE, 0, 1_000_000_000).orElse(3600);
    Endpoint coordinator =
        Endpoint.parse(
            Setting.JOIN,
            options.text(Setting.JOIN).orElseThrow(),
            options.path(Setting.KEYS).orElse(null),
            options.caller());
    Logging.silence();
    try (Estimators estimators = OfferedEstimators.open(options, List.of());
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
