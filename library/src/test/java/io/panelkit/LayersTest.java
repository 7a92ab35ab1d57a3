package io.panelkit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final List<List<String>> TOP_DOWN =
      List.of(
          List.of("io.panelkit"),
          List.of("io.panelkit.describe..", "io.panelkit.explain..", "io.panelkit.simulate.."),
          List.of("io.panelkit.estimate.."),
          List.of("io.panelkit.result.."),
          List.of("io.panelkit.display.."),
          List.of("io.panelkit.frame..", "io.panelkit.formula..", "io.panelkit.io.."),
          List.of("io.panelkit.numeric.."),
          List.of("io.panelkit.base.."));

  static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.panelkit");

  @Test
  void importsRunDownAndNeverUp() {
    for (int layer = 1; layer < TOP_DOWN.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(layer, layer + 1))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(0, layer))
          .check(LIBRARY);
    }
  }

  @Test
  void everyPackageBelongsToALayer() {
    noClasses().should().resideOutsideOfPackages(packages(0, TOP_DOWN.size())).check(LIBRARY);
  }

  private static String[] packages(int from, int to) {
    return TOP_DOWN.subList(from, to).stream().flatMap(List::stream).toArray(String[]::new);
  }
}
