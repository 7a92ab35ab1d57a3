package io.panelkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import java.util.function.Supplier;

/** Asserts that a call is refused, and what the user is told. */
final class Refusals {
  private Refusals() {}

  static void refused(Supplier<?> call, String... phrases) {
    assertThatThrownBy(call::get)
        .isInstanceOf(PanelException.class)
        .hasMessageContainingAll(phrases);
  }
}
