package io.panelkit.kernel.slip;

import io.panelkit.kernel.syntax.Token;
import java.util.List;

/** What to tell the user, and the statement as corrected. That is empty if it is not known. */
record Advice(String text, String corrected) {
  static Advice of(String text) {
    return new Advice(text, "");
  }

  /** Advice that puts {@code with} in the place of a part of the source. */
  static Advice replacing(String text, String source, int start, int end, String with) {
    return new Advice(text, source.substring(0, start) + with + source.substring(end));
  }

  static Advice replacing(String text, String source, Token token, String with) {
    return replacing(text, source, token.start(), token.end(), with);
  }

  /** The advice, and beneath it the lines that differ from {@code source}. */
  String shownFor(String source) {
    List<String> before = source.lines().map(String::strip).toList();
    List<String> changed =
        corrected.lines().filter(line -> !before.contains(line.strip())).toList();
    return changed.isEmpty()
        ? text
        : text + "\n\n" + String.join("\n", changed).stripIndent().indent(4).stripTrailing();
  }
}
