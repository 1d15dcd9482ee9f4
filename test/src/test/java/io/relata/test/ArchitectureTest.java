package io.relata.test;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses RELATA =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.relata");
  private static final List<String> MODULES =
      List.of(
          "model",
          "data",
          "wrappers",
          "rddl",
          "engine",
          "gnn",
          "policy",
          "rl",
          "planning",
          "analysis",
          "experiment",
          "mlflow",
          "cli",
          "spark",
          "examples");

  private static String[] packages(Collection<String> modules) {
    return modules.stream().map(module -> "io.relata." + module + "..").toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model    | model
          data     | model
          wrappers | model data
          rddl     | model
          engine   | engine
          gnn      | model data engine
          policy   | model data wrappers gnn
          rl       | model data wrappers gnn policy
          planning | model policy
          analysis   | model data wrappers rddl gnn policy
          experiment | model data wrappers rddl gnn policy rl planning
          mlflow     | model rl
          cli      | model data wrappers rddl gnn policy rl planning analysis experiment mlflow
          examples | model data wrappers rddl gnn policy rl
          """)
  void aModuleUsesOnlyWhatTheTableAllows(String module, String allowed) {
    List<String> forbidden = new ArrayList<>(MODULES);
    forbidden.remove(module);
    forbidden.removeAll(List.of(allowed.split(" ")));
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of(module)))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(forbidden))
        .check(RELATA);
  }

  @Test
  void everyClassIsInAModuleOfTheTable() {
    classes().should().resideInAnyPackage(packages(MODULES)).check(RELATA);
  }

  @Test
  void onlyTheNetworksModulesKnowDjl() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(List.of("engine", "gnn", "policy", "rl")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("ai.djl..")
        .check(RELATA);
  }

  @Test
  void onlyClassesThatTurnTelemetryOffFirstStartAnEngine() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(Torch|Arena|JvmEngine)")
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName("ai.djl.engine.Engine")
        .check(RELATA);
  }

  @Test
  void examplesUseThePublicApiAlone() {
    noClasses()
        .that()
        .resideInAPackage("io.relata.examples..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.relata..internal..")
        .check(RELATA);
  }
}
