package io.panelkit.display.table;

import java.util.regex.Pattern;

/** Measures and pads text for a fixed-width font, where an accent takes no cell and 中 takes two. */
final class TextWidth {
  private static final Pattern WIDE =
      Pattern.compile("[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\\p{IsHangul}\\uFF01-\\uFF60]");

  private TextWidth() {}

  static int of(String text) {
    long cells =
        text.codePoints().filter(c -> Character.getType(c) != Character.NON_SPACING_MARK).count();
    return (int) (cells + WIDE.matcher(text).results().count());
  }

  static String flushLeft(String text, int width) {
    return text + " ".repeat(Math.max(0, width - of(text)));
  }

  static String flushRight(String text, int width) {
    return " ".repeat(Math.max(0, width - of(text))) + text;
  }
}
