package io.panelkit;

import io.panelkit.base.PanelException;
import java.nio.file.Path;
import tech.tablesaw.api.Table;

/** Reads a file of your own into a Tablesaw table. */
public final class Data {
  private Data() {}

  /** Reads the file at {@code path}. */
  public static Table read(String path) {
    return read(Path.of(path));
  }

  /** Reads the file at {@code path}. */
  public static Table read(Path path) {
    try {
      return Table.read().csv(path.toFile());
    } catch (RuntimeException e) {
      throw new PanelException("Cannot read " + path + ": " + e.getMessage(), e);
    }
  }
}
