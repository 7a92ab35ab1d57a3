package io.panelkit.display.table;

import io.panelkit.base.PanelException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A file that a table or plot is saved to, in the format that its extension names. */
public record OutputFile(Path path, String stem, String extension) {
  /** The path that a user typed, in which a leading {@code ~} is the home folder. */
  public static Path path(String file) {
    try {
      return file.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), file.substring(2))
          : Path.of(file);
    } catch (InvalidPathException e) {
      throw new PanelException(
          "\"" + file + "\" is not a file name (" + e.getReason() + "). Choose another.", e);
    }
  }

  /** Refuses a file whose extension is not among those in which {@code what} can be saved. */
  public static OutputFile of(Path path, String what, List<String> extensions) {
    String name = String.valueOf(path.getFileName());
    int dot = name.lastIndexOf('.');
    String extension = name.substring(dot + 1).toLowerCase(Locale.ROOT);
    if (dot < 0 || !extensions.contains(extension)) {
      throw new PanelException(
          "Can't save a %s as \"%s\": the ending names the format. Use one of .%s."
              .formatted(what, path, String.join(", .", extensions)));
    }
    return new OutputFile(path, name.substring(0, dot), extension);
  }

  public void write(String text) {
    write(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Replaces the file, making its folder if need be. */
  public void write(byte[] bytes) {
    try {
      Path folder = path.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.write(path, bytes);
    } catch (IOException e) {
      throw new PanelException(
          "Can't write %s. Check that it is not a folder or open in another program, and that its"
                  .formatted(path.toAbsolutePath())
              + " folder can be written to.",
          e);
    }
  }
}
