package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The README's commands, in a checkout that has never been built. */
class LauncherIT {
  // Each block of commands, and the output that is shown right after it, if any.
  private static final Pattern BLOCK =
      Pattern.compile("(?s)```sh\n(.*?)\n```\n(?:\n```\n(.*?)\n```\n)?");

  @TempDir Path folder;

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  void theLauncherBuildsOnceRunsTheReadmeAndNamesAFailedBuild() throws Exception {
    Path checkout = Files.createDirectory(folder.resolve("a checkout"));
    List<MatchResult> readme =
        BLOCK.matcher(Files.readString(Path.of("README.md"))).results().toList();
    assertThat(readme).hasSizeGreaterThan(3);
    try (var jar = new Jar(folder)) {
      // Offline, as the build that runs this test has fetched all that the launcher's needs.
      jar.shell(
              Path.of("."),
              """
          mkdir '%1$s/src' && cp -r src/main '%1$s/src'
          cp -r .mvn bin dashboards examples pom.xml application.conf LICENSE NOTICE '%1$s'
          echo --offline > '%1$s/.mvn/maven.config'
          """
                  .formatted(checkout))
          .succeeded();
      // As on NFS, an exclusive lock needs a descriptor that is open for writing.
      Outcome first =
          jar.shell(
                  checkout,
"""
    mkdir nfs && printf '#!/bin/sh\\nprintf x >&"$1" && touch locked' > nfs/flock && chmod +x nfs/flock
    PATH=$PWD/nfs:$PATH %s --set trials=10 --set sweep.snr-db=[0] --port 0
"""
                      .formatted(readme.get(0).group(1).lines().findFirst().orElseThrow()))
              .succeeded();
      assertThat(checkout.resolve("locked")).exists();
      assertThat(first.err()).contains("Building changebound");
      assertThat(checkout.resolve("runs/paper-precision-0.005/figure.svg"))
          .content()
          .contains("Posterior mean");
      assertThat(jar.shell(checkout, "bin/changebound --version").succeeded().err()).isEmpty();

      assertThat(
              jar.shell(checkout, "JAVA_OPTS=$'-Xmx300m\\n-showversion' bin/changebound --version")
                  .succeeded()
                  .err())
          .contains("Runtime Environment");
      jar.shell(
              checkout,
              """
    name=$(printf 'jos\\303\\251') && mkdir "$name" && cd "$name"
    LC_ALL=C ../bin/changebound run --set trials=10 --set bounds=[] --no-dashboard --out "$name"
    test -f "$name/results.csv" && cd .. && rm -r "$name"
    """)
          .succeeded();

      for (MatchResult block : readme.subList(1, readme.size())) {
        assertThat(jar.shell(checkout, block.group(1)).succeeded().out().lines())
            .containsSubsequence(block.group(2).lines().toList());
      }
      assertThat(Files.readString(Path.of("docs/scripting.md")))
          .contains(
              "```\n"
                  + jar.shell(checkout, "PATH=$PWD/bin:$PATH python3 examples/from_python.py")
                      .succeeded()
                      .out()
                  + "```");

      Files.writeString(checkout.resolve("pom.xml"), "spoiled");
      jar.shell(checkout, "bin/changebound --version").failed(1, "the build failed", "build.log");
    }
  }
}
