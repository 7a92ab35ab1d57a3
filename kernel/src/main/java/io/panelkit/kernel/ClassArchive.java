package io.panelkit.kernel;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * An archive of the classes that a first table needs, which the JVM maps in place of loading them.
 * It only saves time: a Java that cannot write it, or that has changed since, does without.
 */
final class ClassArchive {
  private static final long PATIENCE_SECONDS = 120;

  private ClassArchive() {}

  /** Rehearses a first cell under {@code java}, and gives the options that use the archive. */
  static List<String> write(List<String> java, Path jar) throws IOException {
    Path archive = jar.resolveSibling("panelkit.jsa");
    if (!removed(archive)) {
      return List.of();
    }
    List<String> command = new ArrayList<>(java);
    command.addAll(
        List.of("-XX:ArchiveClassesAtExit=" + archive, "-jar", jar.toString(), "rehearse"));
    Process rehearsal =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      if (rehearsal.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)
          && rehearsal.exitValue() == 0
          && Files.exists(archive)) {
        return List.of("-XX:SharedArchiveFile=" + archive, "-Xlog:cds*=off");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    rehearsal.destroyForcibly();
    return List.of();
  }

  /** Java makes the archive read-only, and Windows deletes no such file, nor one that is in use. */
  private static boolean removed(Path archive) {
    File file = archive.toFile();
    file.setWritable(true);
    return file.delete() || !file.exists();
  }
}
