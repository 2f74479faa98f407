package org.changebound;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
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
import org.changebound.study.result.PointState;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.changebound");

  @Test
  void theStudyEngineAndTheSegmenterNeverImportEachOther() {
    forbid(List.of("study"), List.of("segment"));
    forbid(List.of("segment"), List.of("study"));
  }

  @Test
  void theBaseKnowsNeitherProduct() {
    forbid(
        List.of("base", "model", "estimate", "numeric", "plot", "text", "input"),
        List.of("study", "segment"));
  }

  @Test
  void nothingImportsAnAdapter() {
    for (String adapter : under(List.of("cli", "python"))) {
      noClasses()
          .that()
          .resideOutsideOfPackage(adapter)
          .should()
          .dependOnClassesThat()
          .resideInAPackage(adapter)
          .check(SOURCE);
    }
  }

  /** But for one: a column reads its own times, and an error in a time names its column. */
  @Test
  void noPackagesImportEachOtherInACircle() {
    slices()
        .matching("org.changebound.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(resideInAPackage("..input.time"), resideInAPackage("..input.table"))
        .check(SOURCE);
  }

  @Test
  void noTwoTopLevelTypesShareAName() {
    assertThat(SOURCE.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.equals("package-info"))
        .hasSizeGreaterThan(100)
        .doesNotHaveDuplicates();
  }

  private static void forbid(List<String> importers, List<String> imported) {
    noClasses()
        .that()
        .resideInAnyPackage(under(importers))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(under(imported))
        .check(SOURCE);
  }

  private static String[] under(List<String> folders) {
    return folders.stream()
        .map(folder -> "org.changebound." + folder + "..")
        .toArray(String[]::new);
  }

  @Test
  void messagesNameASettingAndSpellNoFlag() throws IOException {
    // These speak only to a shell: of its commands score and worker, or with one to paste.
    Set<String> forAShell = Set.of("EstimateTable.java", "RemoteWorker.java", "JobFailure.java");
    for (String folder : List.of("segment", "input", "study", "plan", "plot", "service")) {
      try (var files = Files.walk(Path.of("src/main/java/org/changebound", folder))) {
        assertThat(files.filter(Files::isRegularFile))
            .filteredOn(file -> !forAShell.contains(file.getFileName().toString()))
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
        .resideInAnyPackage("..bound..", "..estimator.exact", "..model", "..numeric")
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
