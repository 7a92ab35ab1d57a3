package io.panelkit.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.stream.DoubleStream;

/**
 * Reads numbers such as -12.5 and 1e-3 straight from bytes, correctly rounded. It declines whatever
 * may be a code: whole numbers with a leading zero or with more digits than a double holds.
 */
final class PlainNumber {
  /** A decimal mark or an exponent was seen. */
  static final int FRACTION = 1;

  /** The mark cannot have been a separator of thousands. */
  static final int PROOF = 2;

  /** Two to four decimals were seen, of which the first is no zero and the last is. */
  private static final int PADDED = 4;

  /** Shifted by a number's decimals, up to {@link #MANY_DECIMALS}, this says how many were seen. */
  private static final int DECIMALS = 8;

  private static final int MANY_DECIMALS = 5;
  private static final int EXACT_DIGITS = 15;

  /** The powers of ten that a double holds exactly. */
  static final double[] POWERS = DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

  double value;
  int signs;

  /** Reads the number at {@code start}, and returns where it ends, or -1 if there is none. */
  int read(byte[] bytes, int start, int mark) {
    int at = start;
    boolean negative = bytes[at] == '-';
    at += negative ? 1 : 0;
    int first = at;
    long digits = 0;
    for (int digit; (digit = bytes[at] - '0') >= 0 && digit <= 9; at++) {
      digits = digits * 10 + digit;
    }
    int whole = at - first;
    int decimals = 0;
    signs = 0;
    if (bytes[at] == mark) {
      int point = ++at;
      for (int digit; (digit = bytes[at] - '0') >= 0 && digit <= 9; at++) {
        digits = digits * 10 + digit;
      }
      decimals = at - point;
      boolean grouping = decimals == 3 && whole >= 1 && whole <= 3 && bytes[first] != '0';
      signs = grouping ? FRACTION : FRACTION | PROOF;
      signs |= DECIMALS << Math.min(decimals, MANY_DECIMALS);
      if (decimals > 1 && decimals < MANY_DECIMALS && bytes[at - 1] == '0' && bytes[point] != '0') {
        signs |= PADDED;
      }
    }
    if (whole + decimals == 0) {
      return -1;
    }
    if ((bytes[at] | 0x20) == 'e') {
      if (signs == 0 && whole > 2) {
        // 12345E10 may be a security's code.
        return -1;
      }
      signs |= FRACTION;
      return exactly(bytes, start, exponentEnd(bytes, at + 1), mark);
    }
    if (signs == 0 && (whole > EXACT_DIGITS || (whole > 1 && bytes[first] == '0'))) {
      return -1;
    }
    if (whole + decimals > 18 || digits > 1L << 53) {
      return exactly(bytes, start, at, mark);
    }
    // Both terms are exact, so their quotient is correctly rounded (Clinger 1990).
    double size = digits / POWERS[decimals];
    value = negative ? -size : size;
    return at;
  }

  /** Whether a column with these signs may hold codes such as 1.9 and 1.10. */
  static boolean mayBeDottedCodes(int signs) {
    return (signs & PADDED) != 0
        && Integer.bitCount(signs / DECIMALS) > 1
        && (signs & DECIMALS << MANY_DECIMALS) == 0;
  }

  private static int exponentEnd(byte[] bytes, int start) {
    int first = bytes[start] == '-' || bytes[start] == '+' ? start + 1 : start;
    int at = first;
    while (bytes[at] >= '0' && bytes[at] <= '9') {
      at++;
    }
    return at == first ? -1 : at;
  }

  private int exactly(byte[] bytes, int start, int end, int mark) {
    if (end < 0) {
      return -1;
    }
    value =
        mark == ','
            ? JavaDoubleParser.parseDouble(CodePage.raw(bytes, start, end).replace(',', '.'))
            : JavaDoubleParser.parseDouble(bytes, start, end - start);
    return Double.isFinite(value) ? end : -1;
  }
}
