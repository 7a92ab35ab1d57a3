package io.panelkit.formula;

import io.panelkit.base.Names;
import io.panelkit.formula.ExpressionParser.TimeOperator;
import io.panelkit.formula.Term.Atom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Parses models: {@code y ~ L(0/1).x + i.year + a*b - 1}. */
public final class FormulaParser {
  private static final int MAX_TERMS = 5_000;
  private static final Pattern RANGE =
      Pattern.compile("(?i)([LF])\\(\\s*+(\\d{1,6}+)\\s*+(?:[/:]\\s*+(\\d{1,6}+)\\s*+)?\\)\\.");
  private static final Pattern FACTOR = Pattern.compile("i(?:b(\\d++)|b\\(([^()]++)\\))?\\.");
  private static final Pattern LEVEL = Pattern.compile("(\\d++)\\.(?=[\\p{L}_`])");
  private static final Pattern INTERCEPT = Pattern.compile("[01](?![\\w.])");

  private final Cursor cursor;
  private final ExpressionParser expressions;
  private boolean constant = true;

  private FormulaParser(String text, Collection<String> columns) {
    this.cursor = new Cursor(text);
    this.expressions = new ExpressionParser(cursor, columns);
  }

  /** Parses {@code outcome ~ terms}. */
  public static Formula formula(String text, Collection<String> columns) {
    FormulaParser parser = new FormulaParser(text, columns);
    List<Term> left = parser.leftSide("y ~ x1 + x2");
    if (left.size() != 1 || left.get(0).plain().isEmpty()) {
      throw parser.cursor.errorAt(
          0, "A model has one numeric outcome. For arithmetic, write I(a + b).");
    }
    int start = parser.cursor.position();
    List<Term> right = parser.rest();
    if (right.contains(left.get(0))) {
      throw parser.cursor.errorAt(
          start,
          "The outcome '"
              + left.get(0).name()
              + "' is also a regressor. Remove it, or write L."
              + left.get(0).name()
              + " for its lag.");
    }
    if (right.isEmpty() && !parser.constant) {
      throw parser.cursor.errorAt(
          start,
          "The model has no regressor and no constant. Write 'y ~ 1' for the constant alone.");
    }
    return new Formula(left.get(0).plain().orElseThrow(), right, parser.constant);
  }

  /** Parses {@code regressors ~ instruments}. */
  public static Instrumenting instrumenting(String text, Collection<String> columns) {
    FormulaParser parser = new FormulaParser(text, columns);
    List<Term> left = parser.leftSide("x ~ z1 + z2");
    List<Term> right = parser.rest();
    if (left.isEmpty() || right.isEmpty() || !parser.constant) {
      throw parser.cursor.errorAt(
          0,
          "Name regressors on the left and their instruments on the right, as in \"x ~ z1 + z2\"."
              + " The constant is set in the model.");
    }
    return new Instrumenting(left, right);
  }

  /** Parses a sum of terms. A column's exact name needs no backticks. */
  public static List<Term> terms(String text, Collection<String> columns) {
    Optional<String> column = Names.find(text, columns);
    if (column.isPresent()) {
      return List.of(Term.of(new Expression.Reference(column.get())));
    }
    FormulaParser parser = new FormulaParser(text, columns);
    List<Term> terms = parser.rest();
    if (terms.isEmpty()) {
      throw parser.cursor.errorAt(0, "Expected a column's name here.");
    }
    return terms;
  }

  private List<Term> leftSide(String example) {
    List<Term> left = sum();
    if (!cursor.take("~")) {
      throw cursor.error("Expected '~' here, as in \"" + example + "\".");
    }
    return left;
  }

  private List<Term> rest() {
    List<Term> terms = sum();
    if (cursor.atEnd()) {
      return terms;
    }
    if (cursor.sees("#")) {
      throw cursor.error("Write an interaction as a:b, or as a*b with its main effects.");
    }
    if (cursor.sees("|")) {
      throw cursor.error(
          "A formula has no '|'. Use iv(\"x ~ z\") for instruments, absorb(…) for effects, or"
              + " mixed().");
    }
    throw cursor.error(
        cursor.sees(")")
            ? "This ')' closes nothing."
            : "Expected '+' here. For arithmetic inside a term, write I(a / b).");
  }

  private List<Term> sum() {
    Set<Term> terms = new LinkedHashSet<>();
    boolean adding = !cursor.take("-");
    do {
      int start = cursor.position();
      Matcher intercept = cursor.take(INTERCEPT);
      if (intercept != null) {
        constant = adding == intercept.group().equals("1");
      } else if (adding) {
        product().forEach(term -> add(terms, term));
      } else if (!terms.removeAll(Set.copyOf(product()))) {
        throw cursor.errorAt(
            start,
            "In a formula '-' removes a term, and this one is not in the model. To subtract, write"
                + " I(a - b).");
      }
      limit(terms.size());
      adding = cursor.take("+");
    } while (adding || cursor.take("-"));
    return List.copyOf(terms);
  }

  /** A repeat adds nothing, so it must not ask for another base level. */
  private void add(Set<Term> terms, Term term) {
    boolean based = term.atoms().stream().anyMatch(atom -> atom.base() != null);
    if (!terms.add(term)
        && based
        && terms.stream().noneMatch(other -> other.name().equals(term.name()))) {
      throw cursor.error(
          term.name() + " is in the model already, with another base level. Keep one.");
    }
  }

  private List<Term> product() {
    List<Term> terms = interaction();
    while (cursor.take("*")) {
      List<Term> next = interaction();
      terms = Stream.of(terms, next, cross(terms, next)).flatMap(List::stream).distinct().toList();
    }
    return terms;
  }

  private List<Term> interaction() {
    List<Term> terms = power();
    while (cursor.take(":")) {
      terms = cross(terms, power());
    }
    return terms;
  }

  private List<Term> cross(List<Term> left, List<Term> right) {
    limit((long) left.size() * right.size());
    return left.stream().flatMap(a -> right.stream().map(b -> times(a, b))).toList();
  }

  private Term times(Term a, Term b) {
    List<Atom> atoms = new ArrayList<>(a.atoms());
    for (Atom atom : b.atoms()) {
      if (!atoms.contains(atom)) {
        atoms.add(atom);
      } else if (!atom.factor()) {
        // R drops the repeat and Stata squares it, so either reading would surprise someone.
        throw cursor.error(
            "'"
                + atom.name()
                + "' is multiplied by itself. For its square, write "
                + atom.name()
                + "^2.");
      }
    }
    return new Term(atoms);
  }

  private List<Term> power() {
    int start = cursor.position();
    boolean grouped = cursor.sees("(");
    List<Term> terms = primary();
    if (!cursor.take("^")) {
      return terms;
    }
    if (terms.stream().anyMatch(term -> term.plain().isEmpty()) || (grouped && terms.size() > 1)) {
      throw cursor.errorAt(
          start,
          "'^' raises one numeric variable to a power. Write I((a + b)^2) for arithmetic, or a*b"
              + " for interactions.");
    }
    Expression exponent = expressions.exponent();
    return terms.stream()
        .map(
            term ->
                Term.of(
                    new Expression.Binary(Operator.POWER, term.plain().orElseThrow(), exponent)))
        .toList();
  }

  private List<Term> primary() {
    int start = cursor.position();
    Matcher range = cursor.take(RANGE);
    if (range != null) {
      return lags(range, start);
    }
    TimeOperator shift = expressions.timeOperator();
    if (shift != null) {
      return operands().stream().map(term -> shifted(term, shift, start)).toList();
    }
    Matcher level = cursor.take(LEVEL);
    Matcher marker = level != null || expressions.seesColumn() ? null : cursor.take(FACTOR);
    if (level != null || marker != null) {
      String base =
          marker == null
              ? null
              : marker.group(2) == null ? marker.group(1) : marker.group(2).strip();
      String picked = level == null ? null : level.group(1);
      return operands().stream()
          .map(
              term ->
                  new Term(
                      term.atoms().stream()
                          .map(atom -> new Atom(atom.expression(), true, picked, base))
                          .toList()))
          .toList();
    }
    if (cursor.take("(")) {
      List<Term> inner = cursor.nested(this::sum);
      cursor.expect(")");
      return inner;
    }
    return List.of(Term.of(expressions.operand()));
  }

  private List<Term> lags(Matcher range, int start) {
    int sign = range.group(1).equalsIgnoreCase("L") ? 1 : -1;
    int from = Integer.parseInt(range.group(2));
    int to = range.group(3) == null ? from : Integer.parseInt(range.group(3));
    if (to < from) {
      throw cursor.errorAt(
          start,
          "This range runs backwards. Write " + range.group(1) + "(" + to + "/" + from + ").");
    }
    List<Term> operands = operands();
    limit((to - from + 1L) * operands.size());
    return operands.stream()
        .flatMap(
            term ->
                IntStream.rangeClosed(from, to)
                    .mapToObj(k -> shifted(term, new TimeOperator(sign * k, 0), start)))
        .toList();
  }

  /** What follows a prefix: one thing, or a list in parentheses with spaces or '+' between. */
  private List<Term> operands() {
    if (!cursor.take("(")) {
      return cursor.nested(this::primary);
    }
    List<Term> terms = new ArrayList<>();
    do {
      terms.addAll(cursor.nested(this::product));
      limit(terms.size());
    } while (cursor.take("+") || !(cursor.sees(")") || cursor.atEnd()));
    cursor.expect(")");
    return terms;
  }

  private Term shifted(Term term, TimeOperator shift, int start) {
    if (shift.differences() > 0 && term.plain().isEmpty()) {
      throw cursor.errorAt(
          start, "D. needs one numeric variable. For the change in a product, write D.I(a*b).");
    }
    return new Term(
        term.atoms().stream().map(atom -> atom.shift(shift.lag(), shift.differences())).toList());
  }

  private void limit(long terms) {
    if (terms > MAX_TERMS) {
      throw cursor.error(
          "The formula gives more than "
              + MAX_TERMS
              + " terms, which is the limit. Use fewer lags or interactions.");
    }
  }
}
