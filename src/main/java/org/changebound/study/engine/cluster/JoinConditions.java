package org.changebound.study.engine.cluster;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.Resources;
import org.changebound.base.RunException;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;
import org.changebound.text.Text;

/**
 * What a remote worker must match for its results to be the coordinator's own.
 *
 * @param estimators like the generators, only by name; a command never crosses the network
 */
record JoinConditions(
    String build,
    List<EstimatorSpec> estimators,
    List<String> generators,
    Fingerprint code,
    long linkTimeoutMillis) {

  static JoinConditions of(Study study, EngineSettings settings, Estimators estimators) {
    return new JoinConditions(
        thisBuild(),
        study.estimators(),
        study.generators(),
        estimators.code(study.estimators(), study.generators()).whole(),
        settings.linkTimeout().toMillis());
  }

  /** Why this machine cannot work for a coordinator of the given build, if so. */
  static Optional<String> objectionTo(String build) {
    String mine = thisBuild();
    return build.equals(mine)
        ? Optional.empty()
        : Optional.of(
            "the coordinator runs build %s, but this worker runs build %s. Copy the coordinator's jar here."
                .formatted(Text.clipped(build), mine));
  }

  /** Why this machine cannot meet the other conditions, if so. */
  Optional<String> objection(Estimators available) {
    try {
      String objection =
          "between this worker and the coordinator, %s. Copy the coordinator's here.";
      return available
          .code(estimators, generators)
          .whole()
          .differenceFrom(code)
          .map(objection::formatted);
    } catch (InputException missing) {
      return Optional.of(ErrorMessages.describe(missing));
    }
  }

  /** The version, with a checksum of all our classes and resources. */
  private static String thisBuild() {
    try {
      Path home =
          Path.of(JoinConditions.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (Files.isDirectory(home)) {
        return buildAt(home);
      }
      try (FileSystem jar = FileSystems.newFileSystem(home)) {
        return buildAt(jar.getPath("/"));
      }
    } catch (IOException | URISyntaxException e) {
      throw new RunException("cannot read this program's own jar: " + ErrorMessages.describe(e), e);
    }
  }

  private static String buildAt(Path root) throws IOException {
    var checksum = new CRC32();
    try (Stream<Path> files = Files.walk(root.resolve("org/changebound"))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        checksum.update(Files.readAllBytes(file));
      }
    }
    return Resources.version() + "+" + Long.toHexString(checksum.getValue());
  }
}
