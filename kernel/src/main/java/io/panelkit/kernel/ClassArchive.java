package io.panelkit.kernel;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * An archive of the classes that a first table needs, which the JVM maps in place of loading them.
 * It only saves time: a Java that cannot write it does without.
 *
 * <p>An archive suits only the jar and the Java that made it. A stamp beside it names those two,
 * and is written last, so that no kernel maps half an archive.
 */
final class ClassArchive {
  private static final long PATIENCE_SECONDS = 120;

  private final Path jar;
  private final Path archive;
  private final Path stamp;

  private ClassArchive(Path jar) {
    this.jar = jar;
    archive = jar.resolveSibling("panelkit.jsa");
    stamp = jar.resolveSibling("panelkit.jsa.stamp");
  }

  static ClassArchive beside(Path jar) {
    return new ClassArchive(jar);
  }

  /** The options that use the archive, or none if there is none for this jar and this Java. */
  List<String> options() {
    return isStamped() && Files.isRegularFile(archive)
        ? List.of("-XX:SharedArchiveFile=" + archive, "-Xlog:cds*=off")
        : List.of();
  }

  /** Does nothing if this Java has tried already, or another is at work, or we may not write. */
  void write() {
    if (isStamped()) {
      return;
    }
    try (FileChannel channel =
        FileChannel.open(stamp, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      if (channel.tryLock() == null) {
        return;
      }
      channel.truncate(0);
      if (removed() && (rehearsed() || removed())) {
        // Else Windows would not let the kernel be uninstalled.
        archive.toFile().setWritable(true);
        channel.write(ByteBuffer.wrap(makers().getBytes(StandardCharsets.UTF_8)));
      }
    } catch (IOException ignored) {
      // The kernel starts without it.
    }
  }

  private boolean isStamped() {
    try {
      return Files.readString(stamp).equals(makers());
    } catch (IOException e) {
      return false;
    }
  }

  private String makers() throws IOException {
    return String.join(
        "\n",
        jar + " " + Files.getLastModifiedTime(jar),
        System.getProperty("java.home") + " " + Runtime.version());
  }

  /** Runs a first cell in a JVM that writes the archive as it exits. */
  private boolean rehearsed() throws IOException {
    List<String> options = new ArrayList<>(Jvm.options());
    options.add("-XX:ArchiveClassesAtExit=" + archive);
    // Before Java 21, a method that awaits the compiler at exit is archived as waiting, and no
    // kernel ever compiles it (JDK-8306460). So none may wait: each is compiled at once, quickly.
    options.addAll(List.of("-Xbatch", "-XX:TieredStopAtLevel=1"));
    Process rehearsal =
        new ProcessBuilder(Jvm.command(options, jar, "rehearse"))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      return rehearsal.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) && rehearsal.exitValue() == 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      rehearsal.destroyForcibly();
    }
  }

  /** Java makes the archive read-only, and Windows deletes no such file, nor one that is in use. */
  private boolean removed() {
    File file = archive.toFile();
    file.setWritable(true);
    return file.delete() || !file.exists();
  }
}
