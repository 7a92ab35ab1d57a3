package io.panelkit.formula;

import java.util.Locale;

/** A function of several arguments, under Stata's name for it. */
public enum ListFunction {
  COND(3, 3, "cond(x > 0, x, 0)"),
  INLIST(2, Integer.MAX_VALUE, "inlist(year, 1980, 1985)"),
  INRANGE(3, 3, "inrange(year, 1980, 1985)"),
  MIN(2, Integer.MAX_VALUE, "min(a, b)"),
  MAX(2, Integer.MAX_VALUE, "max(a, b)"),
  MOD(2, 2, "mod(year, 2)"),
  GROUP(1, Integer.MAX_VALUE, "group(state, year)");

  private final int fewest;
  private final int most;
  private final String example;

  ListFunction(int fewest, int most, String example) {
    this.fewest = fewest;
    this.most = most;
    this.example = example;
  }

  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean takes(int arguments) {
    return arguments >= fewest && arguments <= most;
  }

  String usage() {
    return "%s takes %s arguments%s, as in %s."
        .formatted(symbol(), fewest, most > fewest ? " or more" : "", example);
  }
}
