package io.panelkit;

import io.panelkit.base.PanelException;
import io.panelkit.estimate.gmm.Instruments;
import io.panelkit.formula.Expression;
import io.panelkit.formula.FormulaParser;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks and parses what users pass to the options of a chain. */
final class Arguments {
  private static final int MAX_ORDER = 1_000;

  private Arguments() {}

  /** A number of lags or steps. */
  static int order(String option, int order, int least) {
    if (order < least || order > MAX_ORDER) {
      throw new PanelException(
          option
              + "("
              + order
              + ") is out of range. Give a number from "
              + least
              + " to "
              + MAX_ORDER
              + ".");
    }
    return order;
  }

  /** The names given to an option that needs at least one. */
  static String[] some(String option, String... names) {
    if (names.length == 0) {
      throw new PanelException(option + "() names no column. Give at least one.");
    }
    return names;
  }

  /** A window of lags. */
  static void window(int from, long to) {
    if (to < from || Math.abs((long) from) > 1_000_000) {
      throw new PanelException(
          "The window of lags from "
              + from
              + (to == Instruments.OPEN ? "" : " to " + to)
              + " is empty. Give the nearest lag first, as in 2, 4.");
    }
  }

  static Stream<Term> terms(Frame frame, String... texts) {
    if (texts.length == 0) {
      throw new PanelException("The option names no variable. Give at least one.");
    }
    return Stream.of(texts)
        .flatMap(
            text -> FormulaParser.terms(given(text, "variable's name"), frame.names()).stream());
  }

  /** Numeric variables, each a column or a function of columns. */
  static Stream<Expression> variables(Frame frame, String... texts) {
    return terms(frame, texts)
        .map(
            term ->
                term.plain()
                    .filter(variable -> !frame.isText(variable))
                    .orElseThrow(
                        () ->
                            new PanelException(
                                term.name()
                                    + " is a factor or an interaction, and one numeric variable is"
                                    + " needed here. Make it using with(name, expression).")));
  }

  /** An argument that must not be null. */
  static <T> T given(@Nullable T value, String what) {
    if (value == null) {
      throw new PanelException("The " + what + " is null. Give one, or leave the option out.");
    }
    return value;
  }
}
