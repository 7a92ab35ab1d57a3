package io.panelkit.display.chart;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class MissingFontsTest {
  /** Runs in a JVM of its own, as Java looks for fonts only once. */
  public static void main(String[] arguments) {
    Plot plot = RootChart.of("Roots", new double[] {0.5}, new double[] {0});
    System.out.println(plot);
    for (int attempt = 0; attempt < 2; attempt++) {
      try {
        plot.toPng();
      } catch (PanelException e) {
        System.out.println(attempt + ": " + e.getMessage());
      }
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void machineWithNoFontsIsToldWhatToInstallAndKeepsTheTextForm(@TempDir Path home)
      throws Exception {
    Path noFonts = Files.writeString(home.resolve("fonts.conf"), "<fontconfig></fontconfig>");
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Djava.awt.headless=true",
            "-Duser.home=" + home,
            "-cp",
            System.getProperty("java.class.path"),
            getClass().getName());
    java.environment().put("FONTCONFIG_FILE", noFonts.toString());
    String output =
        new String(
            java.redirectErrorStream(true).start().getInputStream().readAllBytes(),
            StandardCharsets.UTF_8);
    assertThat(output)
        .contains(
            "Plot: Roots",
            "0: Java found no fonts",
            "1: Java found no fonts",
            "install fontconfig and DejaVu");
  }
}
