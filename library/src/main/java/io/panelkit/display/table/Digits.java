package io.panelkit.display.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as text. Rounding is of the exact binary value, as in C's printf and so in Stata. */
public final class Digits {
  private static final int STATA_DIGITS = 7;
  private static final int SCIENTIFIC_DIGITS = 4;
  private static final double SMALL = 1e-5;
  private static final double LARGE = 1e10;

  private Digits() {}

  /** The number in one of the model's styles. */
  public static String of(double value, Cell.Style style) {
    return switch (style) {
      case ESTIMATE -> estimate(value);
      case STATISTIC -> decimals(value, 2);
      case PROPORTION -> decimals(value, 4);
      case COUNT -> Math.abs(value) <= 1e15 ? fixed(value, 0) : decimals(value, 0);
    };
  }

  /** The cell as plain text. */
  public static String of(Cell cell) {
    return Entry.of(cell).text();
  }

  /** A fixed number of decimals, or scientific notation for a huge value. */
  public static String decimals(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return nonFinite(value);
    }
    return Math.abs(value) >= LARGE ? scientific(value, SCIENTIFIC_DIGITS) : fixed(value, decimals);
  }

  /** A number of significant digits with no trailing zeros, for labels and running text. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return estimate(value);
    }
    if (Math.abs(value) < SMALL || Math.abs(value) >= LARGE) {
      return scientific(value, digits).replaceFirst("\\.?0*e", "e");
    }
    return round(value, digits).stripTrailingZeros().toPlainString();
  }

  /** Scientific notation, such as {@code 8.337e-06}. */
  public static String scientific(double value, int digits) {
    return String.format(Locale.ROOT, "%." + (digits - 1) + "e", round(value, digits));
  }

  /** Enough digits to read the same double back. A missing value is empty. */
  static String exact(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : nonFinite(value);
    }
    BigDecimal shortest = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e16
        ? shortest.toPlainString()
        : shortest.toString();
  }

  /** Stata's %9.0g, with a leading zero and one more digit in scientific notation. */
  private static String estimate(double value) {
    double size = Math.abs(value);
    if (!Double.isFinite(value) || size >= 1e7) {
      return decimals(value, 0);
    }
    if (size > 0 && size < SMALL) {
      return scientific(value, SCIENTIFIC_DIGITS);
    }
    BigDecimal rounded =
        size < 1
            ? new BigDecimal(value).setScale(STATA_DIGITS, RoundingMode.HALF_EVEN)
            : round(value, STATA_DIGITS);
    return rounded.stripTrailingZeros().toPlainString();
  }

  private static String fixed(double value, int decimals) {
    BigDecimal size = new BigDecimal(Math.abs(value)).setScale(decimals, RoundingMode.HALF_EVEN);
    return (value < 0 ? "-" : "") + size.toPlainString();
  }

  private static BigDecimal round(double value, int digits) {
    return new BigDecimal(value).round(new MathContext(digits, RoundingMode.HALF_EVEN));
  }

  private static String nonFinite(double value) {
    return Double.isNaN(value) ? "." : value > 0 ? "Inf" : "-Inf";
  }
}
