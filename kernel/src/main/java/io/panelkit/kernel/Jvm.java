package io.panelkit.kernel;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** How to start the kernel's jar on the Java that is running. */
final class Jvm {
  /**
   * Java tunes its compiler for servers that run for days. With less inlining it finishes sooner,
   * and leaves the cores to a notebook's first fits. A Java without that compiler ignores these.
   */
  private static final List<String> LESS_INLINING =
      List.of(
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-XX:InlineSmallCode=500",
          "-XX:MaxInlineLevel=6",
          "-XX:FreqInlineSize=60");

  private Jvm() {}

  /** The kernel's options, for every way of installing it. */
  static List<String> options() {
    List<String> options = new ArrayList<>();
    options.add("-XX:MaxRAMPercentage=75");
    options.addAll(LESS_INLINING);
    options.add("-Dfile.encoding=UTF-8");
    options.add("-Djava.awt.headless=true");
    if (Runtime.version().feature() >= 24) {
      // JeroMQ calls sun.misc.Unsafe, of which newer Javas warn at every start.
      options.add("--sun-misc-unsafe-memory-access=allow");
    }
    return options;
  }

  static List<String> command(List<String> options, Path jar, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-jar", jar.toString()));
    command.addAll(List.of(arguments));
    return command;
  }

  static Path runningJar() {
    return Path.of(System.getProperty("java.class.path")).toAbsolutePath();
  }
}
