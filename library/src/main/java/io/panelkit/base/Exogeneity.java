package io.panelkit.base;

/** The periods in which an instrument is taken to be uncorrelated with this period's error. */
public enum Exogeneity {
  /** This period. Each period has moment conditions of its own. */
  CONTEMPORANEOUS,

  /** This period and all before it. */
  WEAK,

  /** Every period. */
  STRICT
}
