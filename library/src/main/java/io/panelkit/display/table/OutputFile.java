package io.panelkit.display.table;

import io.panelkit.base.PanelException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A file that something is saved to, in the format that its extension names. */
public record OutputFile(Path path, String stem, String extension) {
  private static final int MOST_LINKS = 40;

  /** The path that a user typed, in which a leading {@code ~} is the home folder. */
  public static Path path(@Nullable String file) {
    if (file == null) {
      throw noName();
    }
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
  public static OutputFile of(@Nullable Path path, String what, List<String> extensions) {
    if (path == null) {
      throw noName();
    }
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

  private static PanelException noName() {
    return new PanelException("The file's name is null. Give a name with its ending, in quotes.");
  }

  /** What a file is to hold. The stream is closed for it. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public void write(String text) {
    write(text.getBytes(StandardCharsets.UTF_8));
  }

  public void write(byte[] bytes) {
    write(out -> out.write(bytes));
  }

  /**
   * Replaces the file, making its folder if need be. The content is written beside the file and
   * then moved over it, so whatever fails, the old file stays as it was.
   */
  public void write(Content content) {
    try {
      Path target = linkedFile();
      Path folder = target.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (Files.exists(target) && !(Files.isRegularFile(target) && Files.isWritable(target))) {
        throw new AccessDeniedException(target.toString());
      }
      replace(target, content);
    } catch (IOException | UncheckedIOException e) {
      throw new PanelException(
          ("Can't write %s. Check that it is not a folder, read-only or open in another program,"
                  + " that its folder can be written to, and that the disk is not full.")
              .formatted(path.toAbsolutePath()),
          e);
    }
  }

  /** The file that a symbolic link leads to, so that the link itself stays. */
  private Path linkedFile() throws IOException {
    Path file = path.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(file); links++) {
      if (links == MOST_LINKS) {
        throw new FileSystemLoopException(path.toString());
      }
      file = file.resolveSibling(Files.readSymbolicLink(file));
    }
    return file;
  }

  private static void replace(Path target, Content content) throws IOException {
    // Files.createTempFile would make a file that only its owner can read.
    Path draft = target.resolveSibling(".panelkit-" + UUID.randomUUID() + ".tmp");
    try {
      try (OutputStream out =
          new BufferedOutputStream(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW))) {
        if (Files.exists(target)
            && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null
            && !Files.getPosixFilePermissions(draft)
                .equals(Files.getPosixFilePermissions(target))) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        content.writeTo(out);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
