package io.panelkit.io;

/**
 * How one reading of a file takes a backslash before a quote, and what it met on the way. R's
 * write.table means a quote within the text by it. In a standard file it ends a path: "C:\data\".
 */
final class Quoting {
  /** Whether a backslash keeps the next quote from closing its field. */
  final boolean escapes;

  /** Whether a quoted field held a backslash before a quote. */
  volatile boolean metBackslash;

  /** Whether such a field, or one after it, had a quote out of place. */
  volatile boolean misplaced;

  private Quoting(boolean escapes) {
    this.escapes = escapes;
  }

  /** RFC 4180, which doubles a quote. */
  static Quoting standard() {
    return new Quoting(false);
  }

  static Quoting backslashed() {
    return new Quoting(true);
  }

  /** The same rule for a split that may be wrong, and whose findings must not count. */
  Quoting forTrial() {
    return new Quoting(escapes);
  }
}
