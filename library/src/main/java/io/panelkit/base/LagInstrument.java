package io.panelkit.base;

/** What instruments the differenced lag of the outcome in the Anderson–Hsiao estimator. */
public enum LagInstrument {
  /** The outcome two periods back. */
  LEVEL,

  /** Its change two periods back, which costs each unit one more row. */
  DIFFERENCE
}
