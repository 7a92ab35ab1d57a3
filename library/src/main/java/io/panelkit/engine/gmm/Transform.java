package io.panelkit.engine.gmm;

/** How a unit's rows become the rows of an equation. */
public enum Transform {
  /** The change since the period before. It never bridges a gap. */
  DIFFERENCES("differenced equation", "first differences"),

  /**
   * Forward orthogonal deviations (Arellano and Bover 1995). A row is dated one period late, so
   * that an instrument's lag means the same as in differences.
   */
  DEVIATIONS("orthogonal-deviations equation", "forward orthogonal deviations"),

  /** The rows as they are. */
  LEVELS("level equation", "levels"),

  /** One row, the unit's mean, dated in the last period. */
  MEANS("equation in unit means", "unit means");

  private final String equation;
  private final String words;

  Transform(String equation, String words) {
    this.equation = equation;
    this.words = words;
  }

  /** The equation's name in a sentence. */
  public String equation() {
    return equation;
  }

  /** The transformation's name in a sentence. */
  public String words() {
    return words;
  }

  public boolean removesEffect() {
    return this == DIFFERENCES || this == DEVIATIONS;
  }
}
