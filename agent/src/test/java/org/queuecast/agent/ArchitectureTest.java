package org.queuecast.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.queuecast");

  @Test
  void importsPointOneWay() {
    slices().matching("org.queuecast.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theModelsHaveNoInputOutputOrThreads() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..agent..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("(java\\.(io|nio|net)|io\\.vertx)\\..*|java.lang.Thread|.*\\.Executors")
        .check(CLASSES);
  }

  @Test
  void sourcesKnowNothingOfWhatComesAfterThem() {
    noClasses()
        .that()
        .resideInAPackage("..agent.source..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..forecast..", "..pipeline..", "..report..", "io.vertx..")
        .check(CLASSES);
  }
}
