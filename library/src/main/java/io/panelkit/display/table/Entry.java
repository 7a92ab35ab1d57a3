package io.panelkit.display.table;

/** A cell as it is shown. Text has no {@code digits}, and is all {@code prefix}. */
record Entry(String prefix, String digits, String suffix) {
  static Entry of(Cell cell) {
    if (cell instanceof Cell.Numeric n) {
      return new Entry(oneLine(n.prefix()), Digits.of(n.value(), n.style()), oneLine(n.suffix()));
    }
    if (cell instanceof Cell.Rounded r) {
      return new Entry(oneLine(r.prefix()), r.digits(), oneLine(r.suffix()));
    }
    return new Entry(oneLine(((Cell.Text) cell).text()), "", "");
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
