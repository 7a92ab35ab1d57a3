package io.panelkit.io;

/** Writes a double so that it reads back to the same bits, far sooner than Java 17 itself does. */
final class ExactDigits {
  private ExactDigits() {}

  static void append(double number, StringBuilder text) {
    double size = Math.abs(number);
    if (size < 1e15 && size == Math.rint(size)) {
      text.append((long) number);
      return;
    }
    if (size < 1e-5 || size >= 1e14) {
      text.append(number);
      return;
    }
    text.append(number < 0 ? "-" : "");
    int decimals = 14 - (int) Math.floor(Math.log10(size));
    while (true) {
      double power = PlainNumber.POWERS[decimals];
      double product = size * power;
      double whole = Math.rint(product);
      // The fused multiplication recovers what the product lost to rounding.
      long digits = (long) whole + Math.round(product - whole + Math.fma(size, power, -product));
      // 17 digits always suffice. Fewer do if the exact quotient rounds back (Clinger 1990).
      if (product > 1e16 || (digits <= 1L << 53 && digits / power == size)) {
        append(digits, decimals, text);
        return;
      }
      decimals++;
    }
  }

  private static void append(long digits, int decimals, StringBuilder text) {
    int start = text.length();
    text.append(digits);
    int point = text.length() - decimals;
    if (point > start) {
      text.insert(point, '.');
    } else {
      text.insert(start, "0." + "0".repeat(start - point));
    }
    int end = text.length();
    while (text.charAt(end - 1) == '0') {
      end--;
    }
    text.setLength(end);
  }
}
