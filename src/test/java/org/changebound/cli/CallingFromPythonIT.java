package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the Python package's own checks against the jar that was just built. */
class CallingFromPythonIT extends WithProcesses {
  // The first on the PATH may not see the system's packages.
  private static final List<String> PYTHONS = List.of("python3", "/usr/bin/python3");

  @Test
  void flake8FindsNothing() throws Exception {
    check(".", "flake8", "flake8 python bench examples");
  }

  @Test
  void mypyFindsNothing() throws Exception {
    check("python", "mypy", "mypy");
  }

  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void pytestPasses() throws Exception {
    check(
        "python",
        "pytest cloudpickle pandas matplotlib IPython build hatchling ensurepip",
        "pytest -q --basetemp " + folder.resolve("pytest"));
  }

  private void check(String directory, String modules, String command) throws Exception {
    var builder =
        new ProcessBuilder(Outcome.words(pythonWith(modules), "-m", command))
            .directory(new File(directory));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .put(
            "JAVA_OPTS",
            String.join(" ", Jar.LIGHT) + " -XX:SharedArchiveFile=" + jar.sharedClasses());
    Jar.Running running = jar.launch(builder);
    running.process().waitFor(10, TimeUnit.MINUTES);
    Outcome outcome = running.finish();
    System.out.print(outcome.out());
    assertThat(outcome.code()).as(outcome.out() + outcome.err()).isZero();
  }

  private String pythonWith(String modules) throws Exception {
    for (String python : PYTHONS) {
      String script =
          "%s -c 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' %s"
              .formatted(python, modules);
      // Away from the checkout, whose folders would pass for packages.
      if (jar.shell(Path.of("/"), script).code() == 0) {
        return python;
      }
    }
    String lack = "a check of the Python package needs a python3 with: " + modules;
    assertThat(Boolean.getBoolean("python.required")).as(lack).isFalse();
    System.err.println("SKIPPED: " + lack + ".");
    assumeTrue(false);
    return "";
  }
}
