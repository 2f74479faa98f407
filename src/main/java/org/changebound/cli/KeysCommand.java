package org.changebound.cli;

import java.nio.file.Path;
import org.changebound.study.engine.cluster.ClusterKeys;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "keys",
    description = "Make the keys that a cluster's machines share.",
    footer = "  changebound keys cluster-keys")
final class KeysCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The directory to put them in.")
  Path directory;

  @Override
  public Integer call() {
    out()
        .println(
            "Wrote %s. Copy %s to each machine and keep it private: whoever holds it can join."
                .formatted(ClusterKeys.generate(directory), directory));
    return 0;
  }
}
