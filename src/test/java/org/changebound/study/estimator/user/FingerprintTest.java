package org.changebound.study.estimator.user;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.changebound.Studies;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.Fingerprint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FingerprintTest {
  @TempDir Path folder;

  @Test
  void aJarEqualsItsUnpackedFormButForWhatPackingAdds() throws IOException {
    Path classes = write("classes/mine/A.class", "code").getParent().getParent();
    write("classes/.idea/notes", "an editor's");
    Path jar = folder.resolve("mine.jar");
    try (var zip = FileSystems.newFileSystem(jar, Map.of("create", "true"))) {
      Files.writeString(Files.createDirectory(zip.getPath("mine")).resolve("A.class"), "code");
      Files.writeString(
          Files.createDirectory(zip.getPath("META-INF")).resolve("MANIFEST.MF"), "Built: today");
    }
    String packed = digestOfAll(jar);
    assertThat(digestOfAll(classes)).isEqualTo(packed);

    write("classes/mine/weights.txt", "1");
    assertThat(digestOfAll(classes)).isNotEqualTo(packed);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"python3 %s", "python3 '%s' --fast", "A=1 tool --script=\"%s\"|cat", "tool <%s"})
  void aCommandCountsAFileByItsContentAndNotItsPlace(String command) throws IOException {
    Fingerprint first = of(command.formatted(write("here/mine.py", "one")));
    assertThat(of(command.formatted(write("there/mine.py", "one"))).differenceFrom(first))
        .isEmpty();
    assertThat(of(command.formatted(write("there/mine.py", "two"))).differenceFrom(first))
        .contains("the file mine.py of the estimator mine differs");
  }

  @Test
  void aFileThatItWritesToIsNotItsCodeButItsFlagsAre() throws IOException {
    String command = "tool 2>> " + write("log", "one");
    Fingerprint first = of(command);
    write("log", "two");
    assertThat(of(command).differenceFrom(first)).isEmpty();
    assertThat(of(command + " -x").differenceFrom(first))
        .contains("the command of the estimator mine differs");
  }

  @Test
  void aClassCountsWithWhatItUsesAndNotWithItsNeighbours() throws IOException {
    String first = digestOfA("1", "1", "1", "1");
    assertThat(digestOfA("1", "1", "1", "2")).isEqualTo(first);
    assertThat(
            List.of(
                digestOfA("2", "1", "1", "1"),
                digestOfA("1", "2", "1", "1"),
                digestOfA("1", "1", "2", "1")))
        .doesNotContain(first);
    write("classes/weights.txt", "1");
    assertThat(digestOfA("1", "1", "1", "1")).isNotEqualTo(first);
  }

  /** A reaches three classes in different ways, and has a neighbour that uses it. */
  private String digestOfA(String... values) throws IOException {
    Path source =
        write(
            "classes/A.java",
"""
class A { long n = 1L << 40; int f(java.util.List<Listed> all) throws Exception { Class.forName("Named"); return Helper.g(); } }
class Helper { static int g() { return Deep.h(); } }
class Deep { static int h() { return %s; } }
class Listed { int h() { return %s; } }
class Named { int h() { return %s; } }
class Neighbour extends A { int h() { return %s; } }
"""
                .formatted((Object[]) values));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    source.getParent().toString(),
                    source.toString()))
        .isZero();
    try (var files = new ClassPathFiles(List.of(source.getParent()))) {
      return files.digestFrom("A");
    }
  }

  private static String digestOfAll(Path place) {
    try (var files = new ClassPathFiles(List.of(place))) {
      return files.digestOfAll();
    }
  }

  private static Fingerprint of(String command) {
    return Studies.offering("mine", command)
        .code(
            List.of(
                EstimatorSpec.plain("map", true, true), EstimatorSpec.plain("mine", false, true)),
            List.of())
        .whole();
  }

  private Path write(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), content);
  }
}
