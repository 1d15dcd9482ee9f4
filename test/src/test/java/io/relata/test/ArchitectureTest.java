package io.relata.test;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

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
  static final JavaClasses RELATA =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.relata");
  private static final List<String> MODULES =
      List.of(
          "constraints",
          "model",
          "support",
          "data",
          "wrappers",
          "compiler",
          "rddl",
          "pddl",
          "classical",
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
          constraints | constraints
          model       | constraints
          support     | model
          data        | constraints model support
          wrappers    | model support data
          compiler    | constraints model support
          rddl        | constraints model support compiler wrappers
          pddl        | constraints model support
          classical   | constraints model support data wrappers pddl policy
          engine      | engine
          gnn         | model support data engine
          policy      | constraints model support data wrappers gnn
          rl          | constraints model support data wrappers gnn policy planning
          planning    | constraints model support data gnn policy
          analysis    | constraints model support data wrappers compiler rddl gnn policy
          experiment  | model support data wrappers rddl pddl classical gnn policy rl planning
          mlflow      | model support data rl
          cli         | constraints model support data wrappers rddl pddl classical gnn policy rl planning analysis experiment mlflow
          examples    | model data wrappers rddl gnn policy planning rl experiment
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
        .resideOutsideOfPackages(packages(List.of("engine", "gnn", "policy", "examples.layers")))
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
  void noModuleReachesIntoAnother() {
    for (String module : MODULES) {
      noClasses()
          .that()
          .resideOutsideOfPackages(packages(List.of(module)))
          .should()
          .dependOnClassesThat()
          .resideInAPackage("io.relata." + module + "..internal..")
          .check(RELATA);
    }
  }

  /** The checker shares a package with what it is built on, since it needs the built-in layers. */
  @Test
  void noPackagesFormACircle() {
    slices()
        .matching("io.relata.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            nameMatching("io.relata.gnn.LayerChecker"),
            resideInAnyPackage("io.relata.gnn.shared", "io.relata.gnn.internal.layers"))
        .check(RELATA);
  }

  @Test
  void theBuiltInLearnersHaveNoBackDoor() {
    noClasses()
        .that()
        .haveNameMatching("io.relata.rl.((Ppo|Sac|Imitation)(\\$.*)?|internal.(sac|imitation)..*)")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.relata..shared..", "io.relata.rl.internal.collect")
        .check(RELATA);
  }

  @Test
  void examplesUseThePublicApiAlone() {
    noClasses()
        .that()
        .resideInAPackage("io.relata.examples..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.relata..internal..", "io.relata..shared..")
        .check(RELATA);
  }
}
