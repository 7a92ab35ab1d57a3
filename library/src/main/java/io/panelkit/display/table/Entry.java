package io.panelkit.display.table;

/** A cell as it is shown. Text has no {@code digits}, and is all {@code prefix}. */
record Entry(String prefix, String digits, String suffix, boolean isCount) {
  static Entry of(Cell cell) {
    if (cell instanceof Cell.Numeric n) {
      String digits = Digits.of(n.value(), n.style());
      return new Entry(
          oneLine(n.prefix()), digits, oneLine(n.suffix()), n.style() == Cell.Style.COUNT);
    }
    if (cell instanceof Cell.Rounded r) {
      return new Entry(oneLine(r.prefix()), r.digits(), oneLine(r.suffix()), false);
    }
    return new Entry(oneLine(((Cell.Text) cell).text()), "", "", false);
  }

  /** Line breaks, tabs and terminal escapes would break a table's rows. */
  static String oneLine(String text) {
    return text.replaceAll("\\R|\\p{Cc}", " ");
  }

  boolean isNumber() {
    return !digits.isEmpty();
  }

  String text() {
    return prefix + digits + suffix;
  }

  /** What stands from the decimal point on, with every digit as a zero. */
  String tail() {
    return (digits.replaceFirst("^[-+]?(\\d+|Inf)?", "") + suffix).replaceAll("\\d", "0");
  }
}
