package io.panelkit;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.Instruments;
import io.panelkit.formula.Expression;
import io.panelkit.formula.ExpressionParser;
import io.panelkit.formula.FormulaParser;
import io.panelkit.formula.Term;
import io.panelkit.frame.Frame;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
    if (Names.all(names, "variable's name").length == 0) {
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
    if (Names.all(texts, "variable's name").length == 0) {
      throw new PanelException("The option names no variable. Give at least one.");
    }
    return Stream.of(texts).flatMap(text -> FormulaParser.terms(text, frame.names()).stream());
  }

  /** Numeric variables, each a column or a function of columns. */
  static Stream<Expression> variables(Frame frame, String... texts) {
    return terms(frame, texts).map(term -> numeric(frame, term));
  }

  /** Numeric variables; if none is named, every numeric column but the panel's keys and these. */
  static List<Expression> variablesOrAll(Frame frame, List<Expression> keys, String... texts) {
    if (Names.all(texts, "variable's name").length > 0) {
      return Stream.of(texts)
          .flatMap(text -> described(frame, text))
          .map(variable -> numeric(frame, Term.of(variable)))
          .distinct()
          .toList();
    }
    List<Expression> columns =
        frame.names().stream()
            .filter(name -> !name.equals(frame.unit()) && !frame.time().equals(Optional.of(name)))
            .<Expression>map(Expression.Reference::new)
            .filter(column -> !frame.isText(column) && !keys.contains(column))
            .toList();
    if (columns.isEmpty()) {
      throw new PanelException(
          "The table has no numeric column to summarize. Check how the file was read.");
    }
    return columns;
  }

  /** A column of any type, or an expression. */
  static Expression expression(Frame frame, String text) {
    return ExpressionParser.variable(single(frame, text), frame.names());
  }

  /** The columns' names given to a step that needs at least one. */
  static List<String> columns(Frame frame, String step, String... names) {
    return Stream.of(some(step, names)).map(name -> single(frame, name)).toList();
  }

  /** The condition of {@code keep}, to which Stata's users may give columns. */
  static String condition(Frame frame, String text) {
    if (isList(frame, Names.given(text, "condition"))) {
      throw new PanelException(
          "keep(…) takes a condition on rows, such as \"year >= 1982\". To remove columns, use"
              + " drop(…).");
    }
    return text;
  }

  /** Whether a text is several columns' names, written as Stata or R would take them. */
  private static boolean isList(Frame frame, String text) {
    List<String> words = words(text);
    return words.size() > 1
        && Names.find(text, frame.names()).isEmpty()
        && words.stream().allMatch(word -> Names.find(word, frame.names()).isPresent());
  }

  static List<Expression> expressions(Frame frame, String... texts) {
    return Stream.of(Names.all(texts, "variable's name"))
        .map(text -> expression(frame, text))
        .distinct()
        .toList();
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split("[\\s,]+", -1));
  }

  private static String single(Frame frame, String text) {
    if (isList(frame, Names.given(text, "variable's name"))) {
      throw new PanelException(
          "Give each column in quotes of its own: \"" + String.join("\", \"", words(text)) + "\".");
    }
    return text;
  }

  /** A formula's list of several variables, such as {@code L(0/2).x}; or else one expression. */
  private static Stream<Expression> described(Frame frame, String text) {
    List<Term> terms;
    try {
      terms = FormulaParser.terms(text, frame.names());
    } catch (PanelException notTerms) {
      return Stream.of(expression(frame, text));
    }
    boolean list = terms.size() > 1 && terms.stream().allMatch(term -> term.plain().isPresent());
    try {
      return list ? variables(frame, text) : Stream.of(expression(frame, text));
    } catch (PanelException notAnExpression) {
      return variables(frame, text);
    }
  }

  private static Expression numeric(Frame frame, Term term) {
    Expression variable =
        term.plain()
            .orElseThrow(
                () ->
                    new PanelException(
                        term.name()
                            + " is a factor or an interaction, and one numeric variable is needed"
                            + " here. Make it using with(name, expression)."));
    if (frame.isText(variable)) {
      throw new PanelException(
          term.name()
              + " holds text or dates, so it is a factor, and one numeric variable is needed here."
              + " Count its values with tabulate(…), or make a number using with(name,"
              + " expression).");
    }
    return variable;
  }
}
