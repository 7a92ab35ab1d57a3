package io.panelkit.formula;

/** A function of one value. NaN is a missing value. */
public enum Builtin {
  NEGATE("-"),
  NOT("!"),
  LOG("log"),
  LOG10("log10"),
  EXP("exp"),
  SQRT("sqrt"),
  ABS("abs"),
  FLOOR("floor"),
  CEIL("ceil"),
  ROUND("round"),
  MISSING("missing");

  private final String symbol;

  Builtin(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }

  boolean isPrefix() {
    return this == NEGATE || this == NOT;
  }

  public double apply(double x) {
    return switch (this) {
      case NEGATE -> -x;
      case NOT -> Double.isNaN(x) ? x : x == 0 ? 1 : 0;
      case LOG -> Math.log(x);
      case LOG10 -> Math.log10(x);
      case EXP -> Math.exp(x);
      case SQRT -> Math.sqrt(x);
      case ABS -> Math.abs(x);
      case FLOOR -> Math.floor(x);
      case CEIL -> Math.ceil(x);
      case ROUND -> Math.floor(x + 0.5);
      case MISSING -> Double.isNaN(x) ? 1 : 0;
    };
  }
}
