package io.panelkit.kernel.help;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The text files that the build puts in the jar for help. */
final class Bundled {
  private Bundled() {}

  /** Each file's text, by its path within {@code folder}, less its extension. */
  static SortedMap<String, String> in(String folder) {
    String prefix = "help/" + folder + "/";
    SortedMap<String, String> files = new TreeMap<>();
    try (ZipFile jar =
        new ZipFile(
            new File(Bundled.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName();
        if (name.startsWith(prefix) && !entry.isDirectory()) {
          files.put(
              name.substring(prefix.length(), name.lastIndexOf('.')),
              new String(jar.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8)
                  .replace("\r\n", "\n"));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
    return files;
  }
}
