package io.panelkit.result.model;

import io.panelkit.base.PanelException;
import java.math.BigDecimal;

/** Confidence levels, as users give them. */
public final class Confidence {
  public static final double USUAL = 0.95;

  private Confidence() {}

  /** A level given as a share, such as 0.9, or as Stata's percentage, such as 90. */
  public static double of(double level) {
    if (level >= 10 && level < 100) {
      return BigDecimal.valueOf(level).movePointLeft(2).doubleValue();
    }
    if (!(level > 0 && level < 1)) {
      throw PanelException.of(
          "The confidence level is %s. Give it between 0 and 1, such as 0.95.", level);
    }
    return level;
  }
}
