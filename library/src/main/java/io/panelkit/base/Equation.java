package io.panelkit.base;

/** The equations of dynamic GMM that a standard instrument enters. */
public enum Equation {
  /** The equation in first differences or orthogonal deviations, where it is transformed too. */
  TRANSFORMED,

  /** The equation in levels. The instrument must be uncorrelated with the unit effect. */
  LEVEL,

  /** Both, as one column. */
  BOTH
}
