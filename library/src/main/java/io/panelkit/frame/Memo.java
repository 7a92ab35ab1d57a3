package io.panelkit.frame;

import java.lang.ref.SoftReference;
import java.util.function.Supplier;

/**
 * A large value that is kept only while memory allows, and computed again when it was not. A
 * notebook never frees a cell's result, so nothing that a fit refers to may pin a large array.
 */
public final class Memo<T> implements Supplier<T> {
  private final Supplier<T> compute;
  private volatile SoftReference<T> kept;

  /** Computes the value at once, so that bad input is refused where it was given. */
  public Memo(Supplier<T> compute) {
    this.compute = compute;
    this.kept = new SoftReference<>(compute.get());
  }

  @Override
  public T get() {
    T value = kept.get();
    if (value == null) {
      value = compute.get();
      kept = new SoftReference<>(value);
    }
    return value;
  }
}
