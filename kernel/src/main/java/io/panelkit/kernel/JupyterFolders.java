package io.panelkit.kernel;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The folders in which Jupyter looks for kernels. */
final class JupyterFolders {
  private JupyterFolders() {}

  /** Where Jupyter looks for this user's kernels, by the rules of jupyter_core.paths. */
  static Path ofUser() {
    String chosen = variable("JUPYTER_DATA_DIR", "");
    if (!chosen.isEmpty()) {
      return Path.of(chosen);
    }
    String system = System.getProperty("os.name");
    String home = variable("HOME", System.getProperty("user.home"));
    if (system.startsWith("Windows")) {
      return Path.of(variable("APPDATA", home), "jupyter");
    }
    if (system.startsWith("Mac")) {
      return Path.of(home, "Library", "Jupyter");
    }
    return Path.of(variable("XDG_DATA_HOME", home + "/.local/share"), "jupyter");
  }

  /** The folder of the virtual or conda environment at {@code prefix}. */
  static Path under(String prefix) {
    return Path.of(prefix, "share", "jupyter");
  }

  /** The folder of the environment that is active, or else of the Python on the PATH. */
  static Path ofActiveEnvironment() throws IOException {
    String prefix = variable("VIRTUAL_ENV", variable("CONDA_PREFIX", ""));
    for (String python : List.of("python3", "python")) {
      prefix = prefix.isEmpty() ? prefixOf(python) : prefix;
    }
    if (prefix.isEmpty()) {
      throw new IOException("no Python environment is active");
    }
    return under(prefix);
  }

  /** Empty if there is no such program. */
  private static String prefixOf(String python) {
    try {
      Process asked =
          new ProcessBuilder(python, "-X", "utf8", "-c", "import sys; print(sys.prefix)")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      String answer = new String(asked.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return asked.onExit().join().exitValue() == 0 ? answer.strip() : "";
    } catch (IOException e) {
      return "";
    }
  }

  private static String variable(String name, String fallback) {
    String value = Objects.requireNonNullElse(System.getenv(name), "");
    return value.isEmpty() ? fallback : value;
  }
}
