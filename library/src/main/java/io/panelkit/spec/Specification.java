package io.panelkit.spec;

/** A model, with whatever else a family of estimators lets the user choose. */
public interface Specification {
  ModelSpec model();
}
