package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example job, with stand-ins for Slurm and for changebound. */
class SlurmScriptTest {
  @TempDir Path folder;

  @BeforeEach
  void writeStandIns() throws IOException {
    standIn(
        "changebound",
        "[ $1 = run ] || exit 0; trap 'exit 130' TERM; touch running; for i in $(seq 600); do sleep 0.1; done");
    standIn("scontrol", "");
  }

  @Test
  void aFailedSrunEndsTheJobAndEstimatorsReachBothSides() throws Exception {
    standIn("srun", "until [ -f running ]; do sleep 0.05; done; exit 1");
    try (var jar = new Jar(folder)) {
      assertThat(job(jar).finish().code()).isEqualTo(130);
    }
    assertThat(Files.readAllLines(folder.resolve("calls")))
        .filteredOn(call -> call.endsWith("|--estimator|mine=python3 mine.py|"))
        .hasSize(2);
  }

  @Test
  void theJobRequeuesItselfBeforeItsTimeLimit() throws Exception {
    standIn("srun", "");
    try (var jar = new Jar(folder)) {
      Jar.Running job = job(jar);
      Jar.await("the run", () -> Files.exists(folder.resolve("running")));
      job.signal("USR1");
      var unused = job.finish();
    }
    assertThat(Files.readAllLines(folder.resolve("calls"))).contains("requeue|77|");
  }

  private Jar.Running job(Jar jar) throws IOException {
    var builder =
        new ProcessBuilder(
                "bash",
                Path.of("examples/slurm.sh").toAbsolutePath().toString(),
                "study.conf",
                "out",
                "--estimator",
                "mine=python3 mine.py")
            .directory(folder.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "PATH",
                folder + ":" + System.getenv("PATH"),
                "HOME",
                folder.toString(),
                "SLURM_JOB_ID",
                "77"));
    return jar.launch(builder);
  }

  private void standIn(String name, String body) throws IOException {
    Path script =
        Files.writeString(
            folder.resolve(name), "#!/bin/sh\necho \"$(printf '%s|' \"$@\")\" >> calls\n" + body);
    assertThat(script.toFile().setExecutable(true)).isTrue();
  }
}
