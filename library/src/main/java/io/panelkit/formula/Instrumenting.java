package io.panelkit.formula;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Stream;

/** Regressors that are endogenous, and the excluded instruments that stand in for them. */
public record Instrumenting(List<Term> endogenous, List<Term> instruments) {
  /** Every regressor is its own instrument. */
  public static final Instrumenting NONE = new Instrumenting(List.of(), List.of());

  public Instrumenting {
    endogenous = List.copyOf(new LinkedHashSet<>(endogenous));
    instruments = List.copyOf(new LinkedHashSet<>(instruments));
  }

  public boolean isEmpty() {
    return endogenous.isEmpty();
  }

  /** Both sets of regressors, with both sets of instruments. */
  public Instrumenting and(Instrumenting other) {
    return new Instrumenting(
        Stream.concat(endogenous.stream(), other.endogenous.stream()).toList(),
        Stream.concat(instruments.stream(), other.instruments.stream()).toList());
  }
}
