package org.changebound.study.estimator.user;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
    String packed = Digests.ofClassPath(List.of(jar));
    assertThat(Digests.ofClassPath(List.of(classes))).isEqualTo(packed);

    write("classes/mine/weights.txt", "1");
    assertThat(Digests.ofClassPath(List.of(classes))).isNotEqualTo(packed);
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
