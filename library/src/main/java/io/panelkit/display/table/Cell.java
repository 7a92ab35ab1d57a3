package io.panelkit.display.table;

/** One entry of a table. */
public sealed interface Cell {
  Cell EMPTY = new Text("");

  /** How many digits a number shows. */
  enum Style {
    /** Seven significant digits or seven decimals, as Stata prints a coefficient. */
    ESTIMATE,
    /** Two decimals: a z, t, F or chi-squared. */
    STATISTIC,
    /** Four decimals: a p-value, an R² or a share. */
    PROPORTION,
    /** A whole number. */
    COUNT
  }

  /** Plain text. */
  record Text(String text) implements Cell {}

  /** A number, between a prefix and a suffix such as brackets or stars. NaN shows as a dot. */
  record Numeric(double value, Style style, String prefix, String suffix) implements Cell {}

  /** A number whose {@code digits} were chosen by the caller. CSV keeps the whole value. */
  record Rounded(double value, String digits, String prefix, String suffix) implements Cell {}

  static Cell text(String text) {
    return new Text(text);
  }

  static Cell estimate(double value) {
    return new Numeric(value, Style.ESTIMATE, "", "");
  }

  static Cell statistic(double value) {
    return new Numeric(value, Style.STATISTIC, "", "");
  }

  static Cell proportion(double value) {
    return new Numeric(value, Style.PROPORTION, "", "");
  }

  static Cell count(double value) {
    return new Numeric(value, Style.COUNT, "", "");
  }
}
