package io.panelkit.kernel;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The folder that tells Jupyter how to start the kernel. */
final class KernelSpec {
  private KernelSpec() {}

  /** Copies the running jar under {@code jupyterData}, writes kernel.json and gives the folder. */
  static Path install(Path jupyterData) throws IOException {
    Path folder = jupyterData.toAbsolutePath().normalize().resolve("kernels").resolve("panelkit");
    Files.createDirectories(folder);
    Path jar = folder.resolve("panelkit.jar");
    // A running kernel still reads the old jar, which must be replaced, not overwritten.
    Path copy = folder.resolve("panelkit.jar.new");
    Files.copy(
        Path.of(System.getProperty("java.class.path")), copy, StandardCopyOption.REPLACE_EXISTING);
    Files.move(copy, jar, StandardCopyOption.ATOMIC_MOVE);

    Map<String, Object> spec = new LinkedHashMap<>();
    spec.put("argv", command(jar));
    spec.put("display_name", "panelkit");
    spec.put("language", "java");
    // A signal would end the JVM.
    spec.put("interrupt_mode", "message");
    // Java encodes file names in the locale's charset, which under LANG=C has no accents.
    spec.put("env", Map.of("LC_ALL", "C.UTF-8"));
    Files.writeString(
        folder.resolve("kernel.json"),
        new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(spec) + "\n");
    return folder;
  }

  private static List<String> command(Path jar) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:MaxRAMPercentage=75",
                "-Dfile.encoding=UTF-8",
                "-Djava.awt.headless=true"));
    if (Runtime.version().feature() >= 24) {
      // JeroMQ calls sun.misc.Unsafe, of which newer Javas warn at every start.
      command.add("--sun-misc-unsafe-memory-access=allow");
    }
    command.addAll(ClassArchive.write(command, jar));
    command.addAll(List.of("-jar", jar.toString(), "kernel", "{connection_file}"));
    return command;
  }
}
