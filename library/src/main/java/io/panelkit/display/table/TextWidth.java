package io.panelkit.display.table;

import java.util.regex.Pattern;

/** Measures and pads text without a font at hand. */
public final class TextWidth {
  private static final Pattern WIDE =
      Pattern.compile("[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\\p{IsHangul}\\uFF01-\\uFF60]");

  private TextWidth() {}

  /** The width in ems of Times Roman: exact for a number with its marks, and near for words. */
  public static double ems(String text) {
    return text.codePoints().mapToDouble(TextWidth::ems).sum();
  }

  private static double ems(int c) {
    if (" .,".indexOf(c) >= 0) {
      return 0.25;
    } else if ("()[]-:;/'!fijlrtI".indexOf(c) >= 0) {
      return 1 / 3.0;
    } else if ("mwMW%&@—…".indexOf(c) >= 0) {
      return 0.9;
    } else if (Character.isUpperCase(c)) {
      return 0.72;
    }
    return c < 128 ? 0.5 : 0.55 * of(Character.toString(c));
  }

  /** The width in a fixed-width font, where an accent takes no cell and 中 takes two. */
  public static int of(String text) {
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
