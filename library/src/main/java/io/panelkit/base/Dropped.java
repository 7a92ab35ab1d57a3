package io.panelkit.base;

import java.util.List;
import java.util.Locale;

/**
 * Something that a fit left out, and why.
 *
 * @param names the regressors or units in question, where they are few enough to name
 */
public record Dropped(Kind kind, String reason, int count, List<String> names) {
  /** What was left out. */
  public enum Kind {
    ROWS,
    UNITS,
    REGRESSORS,
    INSTRUMENTS
  }

  @Internal
  public Dropped {
    names = List.copyOf(names);
  }

  /** A count with no names. */
  @Internal
  public static Dropped of(Kind kind, String reason, int count) {
    return new Dropped(kind, reason, count, List.of());
  }

  /** A count of named things. */
  @Internal
  public static Dropped of(Kind kind, String reason, List<String> names) {
    return new Dropped(kind, reason, names.size(), names);
  }

  @Override
  public String toString() {
    String plural = kind.name().toLowerCase(Locale.ROOT);
    String noun = count == 1 ? plural.substring(0, plural.length() - 1) : plural;
    return count
        + " "
        + noun
        + " "
        + reason
        + (names.isEmpty() ? "" : " (" + Names.list(names) + ")");
  }
}
