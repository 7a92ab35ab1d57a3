package io.panelkit.io;

import java.util.ArrayList;
import java.util.List;

/**
 * Splits delimited text into fields, as RFC 4180 does, and without copying it. A quote opens a
 * quoted field only at the field's start. The text must end with a line end.
 */
final class FieldSplitter {
  final byte[] bytes;
  final int limit;
  private final byte separator;
  private final Quoting quoting;

  /** Where the next field starts. */
  int position;

  /** How many line ends have been passed. */
  int lines;

  /** The last field, without its quotes and the spaces round it. */
  int from;

  int to;

  /** Whether the last field opened a quote that does not close where a field ends. */
  boolean unclosed;

  private boolean doubledQuotes;
  private boolean metBackslash;

  FieldSplitter(byte[] bytes, int position, int limit, byte separator, Quoting quoting) {
    this.quoting = quoting;
    this.bytes = bytes;
    this.position = position;
    this.limit = limit;
    this.separator = separator;
  }

  /** Reads a field, and says whether its record has another. */
  boolean next() {
    int at = position;
    while (bytes[at] == ' ') {
      at++;
    }
    from = at;
    doubledQuotes = false;
    at = bytes[at] == '"' ? quoted(at) : plain(at);
    while (from < to && (bytes[from] & 0xff) <= ' ') {
      from++;
    }
    while (from < to && (bytes[to - 1] & 0xff) <= ' ') {
      to--;
    }
    return endAt(at);
  }

  /** Passes the separator or line end at {@code at}, and says whether the record goes on. */
  boolean endAt(int at) {
    byte end = bytes[at];
    position = at + 1;
    if (end == separator) {
      return true;
    }
    if (end == '\r' && position < limit && bytes[position] == '\n') {
      position++;
    }
    lines++;
    return false;
  }

  boolean isEnd(byte b) {
    return b == separator || b == '\n' || b == '\r';
  }

  /** The last field, with one char for each byte. */
  String raw() {
    String raw = CodePage.raw(bytes, from, to);
    if (quoting.escapes && metBackslash) {
      return raw.replace("\\\"", "\"");
    }
    return doubledQuotes ? raw.replace("\"\"", "\"") : raw;
  }

  /** The raw fields of the next record, of which any beyond the widest table are left off. */
  List<String> record() {
    List<String> cells = new ArrayList<>();
    for (boolean more = true; more; ) {
      more = next();
      if (cells.size() <= TableBounds.MAX_COLUMNS && (more || separator != ' ' || to > from)) {
        cells.add(raw());
      }
    }
    return cells;
  }

  private int plain(int start) {
    int at = start;
    while (!isEnd(bytes[at])) {
      at++;
    }
    if (metBackslash && at > start && bytes[at - 1] == '"') {
      quoting.misplaced = true;
    }
    to = at;
    return at;
  }

  private int quoted(int open) {
    int linesBefore = lines;
    int at = open + 1;
    for (; at < limit; at++) {
      if (bytes[at] == '"') {
        if (bytes[at - 1] == '\\' && isEscape()) {
          continue;
        }
        if (bytes[at + 1] != '"') {
          break;
        }
        doubledQuotes = true;
        at++;
      } else if (bytes[at] == '\r' || (bytes[at] == '\n' && bytes[at - 1] != '\r')) {
        lines++;
      }
    }
    if (at >= limit) {
      unclosed = true;
      to = limit - 1;
      return limit - 1;
    }
    int close = at++;
    while (!isEnd(bytes[at]) && (bytes[at] == ' ' || bytes[at] == '\t')) {
      at++;
    }
    if (isEnd(bytes[at])) {
      from = open + 1;
      to = close;
      return at;
    }
    // "Big" Ltd is a name. Across lines, though, a lone quote has swallowed rows.
    unclosed |= lines > linesBefore;
    if (metBackslash) {
      quoting.misplaced = true;
    }
    return plain(at);
  }

  /** Notes a backslash before a quote, and says whether the field goes on past them. */
  private boolean isEscape() {
    metBackslash = true;
    quoting.metBackslash = true;
    return quoting.escapes;
  }
}
