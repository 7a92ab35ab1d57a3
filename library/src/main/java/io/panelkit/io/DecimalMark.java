package io.panelkit.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A way of writing numbers: 1,234.5 or 1.234,5. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private static final String CURRENCIES = "$€£¥₹";
  private static final int LONGEST = 400;

  final char sign;
  private final char thousands;
  private final Pattern number;

  DecimalMark(char sign, char thousands) {
    this.sign = sign;
    this.thousands = thousands;
    // Groups of three, or India's groups of two before the last three.
    String grouped = "[1-9]\\d{0,2}(?:G\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3}";
    String whole = grouped.replace("G", "[" + thousands + " '’]");
    if (sign == ',') {
      whole = whole.substring(0, whole.indexOf('|'));
    }
    this.number =
        Pattern.compile(
            "[-+]?(?:(?:W|\\d+)(?:M\\d*)?|M\\d+)(?:[eE][-+]?\\d{1,4})?"
                .replace("W", whole)
                .replace("M", "[" + sign + "]"));
  }

  /** The number that {@code text} spells, as Java would write it, or null if it spells none. */
  @Nullable String normalise(String text) {
    if (isPlain(text)) {
      return text.replace(sign, '.');
    }
    String bare = bare(text);
    if (bare.length() > LONGEST || !number.matcher(bare).matches()) {
      return null;
    }
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < bare.length(); i++) {
      char c = bare.charAt(i);
      if (c != thousands && c != ' ' && c != '\'' && c != '’') {
        plain.append(c == sign ? '.' : c);
      }
    }
    return Double.isFinite(JavaDoubleParser.parseDouble(plain)) ? plain.toString() : null;
  }

  /** The usual case, which is worth sparing the pattern: digits, with perhaps one mark. */
  private boolean isPlain(String text) {
    int mark = text.indexOf(sign);
    int first = text.startsWith("-") ? 1 : 0;
    for (int i = first; i < text.length(); i++) {
      if (i != mark && !isDigit(text.charAt(i))) {
        return false;
      }
    }
    return text.length() > first + (mark < 0 ? 0 : 1) && text.length() < 40;
  }

  /** Whether {@code text} is a number with either mark. */
  static boolean isNumber(String text) {
    return POINT.normalise(text) != null || COMMA.normalise(text) != null;
  }

  /** The sign of a currency in {@code text}, or 0. */
  static int currency(String text) {
    return text.chars().filter(c -> CURRENCIES.indexOf(c) >= 0).findFirst().orElse(0);
  }

  /** Whether {@code text} is negative in the way of accounts: (12) or 12-. */
  static boolean isDebit(String text) {
    return text.length() > 1
        && (text.endsWith("-") || (text.startsWith("(") && text.endsWith(")")));
  }

  /** Drops a currency, and writes digits and the sign in their usual form. */
  private static String bare(String text) {
    if (text.isEmpty() || (isDigit(text.charAt(text.length() - 1)) && isAscii(text))) {
      return text;
    }
    StringBuilder usual = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean fullWidth = c >= '＋' && c <= '９';
      usual.append(fullWidth ? (char) (c - '０' + '0') : c == '−' || c == '–' ? '-' : c);
    }
    String bare = usual.toString();
    if (currency(bare) != 0) {
      bare = bare.replaceFirst("^([-(]?)[" + CURRENCIES + "] ?| ?[" + CURRENCIES + "]$", "$1");
    }
    return isDebit(bare)
        ? "-" + bare.substring(bare.endsWith(")") ? 1 : 0, bare.length() - 1)
        : bare;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > '~' || text.charAt(i) == '$') {
        return false;
      }
    }
    return true;
  }
}
