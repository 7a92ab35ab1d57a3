package io.panelkit.kernel;

import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The jar's command line. */
public final class Main {
  private static final String USAGE =
      """
      Usage: java -jar panelkit.jar install [--prefix DIR]

      Adds the kernel "panelkit" to Jupyter: for this user, or for the virtual or conda
      environment at DIR.\
      """;

  private Main() {}

  /**
   * Installs the kernel; runs it as Jupyter does, {@code kernel CONNECTION_FILE}; or rehearses it.
   */
  public static void main(String[] args) throws IOException, GeneralSecurityException {
    String command = args.length == 0 ? "" : args[0];
    if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
      fail("The Java in " + System.getProperty("java.home") + " has no compiler. Install a JDK.");
    } else if (command.equals("kernel") && args.length >= 2) {
      Server.serve(Path.of(args[1]));
    } else if (command.equals("rehearse")) {
      Server.rehearse();
    } else if (command.equals("install") && args.length == 1) {
      install(KernelSpec::userData);
    } else if (command.equals("install") && args.length == 3 && args[1].equals("--prefix")) {
      install(() -> Path.of(args[2], "share", "jupyter"));
    } else if (command.equals("--help") || command.equals("-h")) {
      System.out.println(USAGE);
    } else {
      fail(USAGE);
    }
  }

  private static void install(Supplier<Path> jupyterData) {
    try {
      System.out.println(
          "Installed the kernel panelkit in " + KernelSpec.install(jupyterData.get()));
    } catch (IOException | InvalidPathException e) {
      fail(
          "Could not install the kernel ("
              + e
              + "). Name a folder that you can write to with --prefix.");
    }
  }

  private static void fail(String message) {
    System.err.println(message);
    System.exit(2);
  }

  /** A class apart, so that Main loads on a Java with no compiler and can say so. */
  private static final class Server {
    static void serve(Path connectionFile) throws IOException, GeneralSecurityException {
      Logger.getLogger("").setLevel(Level.WARNING);
      JupyterConnection connection =
          new JupyterConnection(KernelConnectionProperties.parse(Files.readString(connectionFile)));
      if (System.getenv("JPY_PARENT_PID") != null) {
        // Jupyter sets this on a kernel that should not outlive it.
        ProcessHandle.current().parent().ifPresent(Server::exitWith);
      }
      new PanelKernel().serve(connection);
      System.exit(0);
    }

    /** Runs a first cell with no Jupyter, so that its classes can be archived. */
    static void rehearse() {
      System.exit(new PanelKernel().rehearse() ? 0 : 1);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing can follow the exit.
    private static void exitWith(ProcessHandle parent) {
      parent.onExit().thenRun(() -> System.exit(1));
    }
  }
}
