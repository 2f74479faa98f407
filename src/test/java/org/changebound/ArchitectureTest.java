package org.changebound;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.changebound.result.PointState;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.changebound");
  private static final List<String> LAYERS =
      List.of(
          ".cli",
          "",
          ".run",
          ".monitor",
          ".report",
          ".plot",
          ".engine.cluster",
          ".engine",
          ".store",
          ".work",
          ".result",
          ".study",
          ".plan",
          ".segment",
          ".segment.check",
          ".segment.summary",
          ".segment.fit",
          ".segment.search",
          ".segment.laplace",
          ".segment.model",
          ".segment.background",
          ".series",
          ".series.reading",
          ".table.format",
          ".table",
          ".bound",
          ".bound.certified",
          ".bound.limit",
          ".bound.covering",
          ".bound.shift",
          ".montecarlo",
          ".custom",
          ".estimate",
          ".model",
          ".numeric",
          ".base");

  @Test
  void importsPointDownTheLayers() {
    List<String> packages = LAYERS.stream().map(layer -> "org.changebound" + layer).toList();
    assertThat(SOURCE).allMatch(type -> packages.contains(type.getPackageName()));
    for (int layer = 1; layer < packages.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(packages.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages.subList(0, layer).toArray(String[]::new))
          .check(SOURCE);
    }
  }

  @Test
  void segmentingNamesItsOptionsAndSpellsNoFlag() throws IOException {
    for (String folder : List.of("segment", "series", "table")) {
      try (var files = Files.walk(Path.of("src/main/java/org/changebound", folder))) {
        assertThat(files.filter(Files::isRegularFile))
            .isNotEmpty()
            .allSatisfy(
                file ->
                    assertThat(file)
                        .content(UTF_8)
                        .doesNotContainPattern("[\" ]--[a-z]{3,}[ .,\"]"));
      }
    }
  }

  @Test
  void onlyTheEngineKnowsAkka() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..engine..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("akka..", "scala..")
        .check(SOURCE);
  }

  @Test
  void theMathematicsHasNoThreadsAndNoFiles() {
    noClasses()
        .that()
        .resideInAnyPackage("..bound..", "..estimate", "..model", "..numeric")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.util.concurrent..", "java.nio..", "java.io..", "java.net..")
        .check(SOURCE);
  }

  @Test
  void noResultDependsOnTheJvmsOwnTranscendentals() {
    for (String name : List.of("exp", "expm1", "log", "log10", "log1p", "tanh")) {
      noClasses().should().callMethod(Math.class, name, double.class).check(SOURCE);
    }
    noClasses().should().callMethod(Math.class, "pow", double.class, double.class).check(SOURCE);
  }

  @Test
  void noRecordThatHoldsAnArrayIsComparedByEquals() {
    List<JavaMethodCall> comparisons =
        SOURCE.stream()
            .flatMap(type -> type.getMethodCallsFromSelf().stream())
            .filter(call -> call.getName().equals("equals"))
            .toList();
    assertThat(holdsArray(SOURCE.get(PointState.class), new HashSet<>())).isTrue();
    assertThat(comparisons)
        .isNotEmpty()
        .noneMatch(call -> holdsArray(call.getTargetOwner(), new HashSet<>()));
  }

  private static boolean holdsArray(JavaClass type, Set<JavaClass> seen) {
    return type.isRecord()
        && seen.add(type)
        && type.getFields().stream()
            .filter(field -> !field.getModifiers().contains(JavaModifier.STATIC))
            .anyMatch(
                field ->
                    field.getRawType().isArray()
                        || field.getAllInvolvedRawTypes().stream()
                            .anyMatch(part -> holdsArray(part, seen)));
  }
}
