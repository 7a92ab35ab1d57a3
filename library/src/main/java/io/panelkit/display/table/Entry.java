package io.panelkit.display.table;

import java.util.regex.Pattern;

/** A cell as it is shown. Text has no {@code digits}, and is all {@code prefix}. */
public record Entry(String prefix, String digits, String suffix, double value, boolean isCount) {
  private static final Pattern NUMBER = Pattern.compile("[-+]?(Inf|\\d*\\.?\\d*([eE][-+]?\\d+)?)");
  private static final Pattern CONTROL = Pattern.compile("\\R|\\p{Cc}");

  static Entry of(Cell cell) {
    if (cell instanceof Cell.Numeric n) {
      String digits = Digits.of(n.value(), n.style());
      boolean isCount = n.style() == Cell.Style.COUNT;
      return new Entry(oneLine(n.prefix()), digits, oneLine(n.suffix()), n.value(), isCount);
    }
    if (cell instanceof Cell.Rounded r) {
      return NUMBER.matcher(r.digits()).matches()
          ? new Entry(oneLine(r.prefix()), r.digits(), oneLine(r.suffix()), r.value(), false)
          : of(Cell.text(r.prefix() + r.digits() + r.suffix()));
    }
    return new Entry(oneLine(((Cell.Text) cell).text()), "", "", Double.NaN, false);
  }

  /** Line breaks, tabs and terminal escapes would break a table's rows. */
  public static String oneLine(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  public boolean isNumber() {
    return !digits.isEmpty();
  }

  public String text() {
    return prefix + digits + suffix;
  }

  /** The sign and the digits before the decimal point. */
  String whole() {
    return digits.substring(0, digits.length() - fraction().length());
  }

  /** The point, the decimals and any exponent. */
  String fraction() {
    int start = 0;
    while (start < digits.length() && ".eE".indexOf(digits.charAt(start)) < 0) {
      start++;
    }
    return digits.substring(start);
  }

  /** What stands from the decimal point on, with every digit as a zero. */
  public String tail() {
    StringBuilder tail = new StringBuilder();
    (fraction() + suffix).chars().forEach(c -> tail.append(c >= '0' && c <= '9' ? '0' : (char) c));
    return tail.toString();
  }
}
