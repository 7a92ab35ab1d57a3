package io.panelkit.result;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.table.Digits;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;

/** A figure as a paper prints it, whose last digit gives its precision. */
record PrintedNumber(String digits, BigDecimal value) {
  private static final Pattern THOUSANDS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");

  /** Reads a figure, with any brackets, stars and thousands separators. */
  static PrintedNumber parse(String text) {
    String bare =
        Names.given(text, "printed figure")
            .replaceAll("^[(\\[\\s]+|[)\\]*\\s]+$", "")
            .replaceAll("[−–]", "-");
    String digits = THOUSANDS.matcher(bare).matches() ? bare.replace(",", "") : bare;
    if (!NUMBER.matcher(digits).matches()) {
      throw new PanelException(
          "\""
              + text
              + "\" is not a printed number. Copy its digits, with a decimal point, as in"
              + " \".5707517\" or \"8.3e-06\".");
    }
    return new PrintedNumber(digits, new BigDecimal(digits));
  }

  /** Half a unit of the last digit. */
  double precision() {
    return value.ulp().doubleValue() / 2;
  }

  /** Whether the computed figure rounds to this one. A tie may have been rounded either way. */
  boolean matches(double computed) {
    return Double.isFinite(computed) && distance(computed) <= precision() + Math.ulp(computed);
  }

  double distance(double computed) {
    return Math.abs(computed - value.doubleValue());
  }

  /** The computed figure with two more digits than were printed, to show how it rounds. */
  String show(double computed) {
    if (digits.toLowerCase(Locale.ROOT).contains("e") && Double.isFinite(computed)) {
      return Digits.scientific(computed, value.precision() + 2);
    }
    return Digits.decimals(computed, value.scale() + (computed == Math.rint(computed) ? 0 : 2));
  }
}
