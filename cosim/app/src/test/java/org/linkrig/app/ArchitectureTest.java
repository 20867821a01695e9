package org.linkrig.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.linkrig");

  @Test
  void importsPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("app")
        .definedBy("org.linkrig.app..")
        .layer("validation")
        .definedBy("org.linkrig.validation..")
        .layer("mechanics")
        .definedBy("org.linkrig.mechanics..")
        .layer("agent")
        .definedBy("org.linkrig.agent..")
        .layer("protocol")
        .definedBy("org.linkrig.protocol..")
        .whereLayer("validation")
        .mayOnlyAccessLayers("mechanics")
        .whereLayer("mechanics")
        .mayNotAccessAnyLayer()
        .whereLayer("agent")
        .mayOnlyAccessLayers("protocol")
        .whereLayer("protocol")
        .mayNotAccessAnyLayer()
        .check(CLASSES);
  }

  @Test
  void librariesUseNoNetworkOrThreads() {
    noClasses()
        .that()
        .resideInAnyPackage("org.linkrig.mechanics..", "org.linkrig.validation..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.net\\..*|java\\.util\\.concurrent\\.Executor.*")
        .orShould()
        .callMethod(Thread.class, "start")
        .check(CLASSES);
  }

  @Test
  void protocolKnowsNoHardware() {
    noClasses()
        .that()
        .resideInAPackage("org.linkrig.protocol..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.pi4j..")
        .check(CLASSES);
  }

  @Test
  void agentNeverReadsAnEmulator() {
    noClasses()
        .that()
        .resideInAPackage("org.linkrig.agent..")
        .and()
        .resideOutsideOfPackage("..emulator..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..emulator..", "com.pi4j.plugin.mock..")
        .check(CLASSES);
  }
}
