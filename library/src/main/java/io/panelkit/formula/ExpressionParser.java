package io.panelkit.formula;

import io.panelkit.base.Names;
import io.panelkit.formula.Expression.Binary;
import io.panelkit.formula.Expression.Call;
import io.panelkit.formula.Expression.Constant;
import io.panelkit.formula.Expression.Quoted;
import io.panelkit.formula.Expression.Reference;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses arithmetic and conditions on columns. */
public final class ExpressionParser {
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_.]*+");
  private static final Pattern BACKTICKED = Pattern.compile("`([^`]*+)`");
  private static final Pattern QUOTED = Pattern.compile("'[^']*+'|\"[^\"]*+\"");
  private static final Pattern SHIFTS = Pattern.compile("(?i)(?:[LFD]\\d{0,6}+){1,4}+\\.");
  private static final Pattern ONE_SHIFT = Pattern.compile("(?i)([LFD])(\\d*)");
  private static final int MAX_DIFFERENCES = 20;
  private static final int MAX_OPERATORS = 500;

  private final Cursor cursor;
  private final Collection<String> columns;
  private int operators;

  /** A lag and an order of differencing, as in {@code L2D.}. */
  record TimeOperator(int lag, int differences) {}

  ExpressionParser(Cursor cursor, Collection<String> columns) {
    this.cursor = cursor;
    this.columns = columns;
  }

  /** Parses the whole of {@code text}, whose names must be among {@code columns}. */
  public static Expression parse(String text, Collection<String> columns) {
    Cursor cursor = new Cursor(text);
    Expression parsed = new ExpressionParser(cursor, columns).binary(0);
    if (!cursor.atEnd()) {
      throw cursor.error(
          cursor.sees("=")
              ? "To compare, write '=='."
              : "Expected an operator here, such as + or &.");
    }
    return parsed;
  }

  /** A column or a function of columns: what a model's term can hold with no I(…) round it. */
  Expression operand() {
    operators = 0;
    return named();
  }

  /** The number after a '^' in a model's term. */
  Expression exponent() {
    int start = cursor.position();
    operators = 0;
    Expression exponent = unary();
    if (exponent.flatten().anyMatch(part -> part instanceof Reference || part instanceof Quoted)) {
      throw cursor.errorAt(
          start, "Expected a number after '^'. For other arithmetic, write I(a^b).");
    }
    return exponent;
  }

  /** Whether the next name is a column's, dots and all, so that no prefix should be read in it. */
  boolean seesColumn() {
    Matcher name = cursor.peek(NAME);
    return name != null && Names.find(name.group(), columns).isPresent();
  }

  @Nullable TimeOperator timeOperator() {
    Matcher shifts = seesColumn() ? null : cursor.take(SHIFTS);
    if (shifts == null) {
      return null;
    }
    int lag = 0;
    int differences = 0;
    for (Matcher one = ONE_SHIFT.matcher(shifts.group()); one.find(); ) {
      int count = one.group(2).isEmpty() ? 1 : Integer.parseInt(one.group(2));
      switch (Character.toUpperCase(one.group(1).charAt(0))) {
        case 'L' -> lag += count;
        case 'F' -> lag -= count;
        default -> differences += count;
      }
    }
    if (differences > MAX_DIFFERENCES) {
      throw cursor.errorAt(
          shifts.start(),
          "A difference can be of order "
              + MAX_DIFFERENCES
              + " at most. For a change over k periods, write I(x - Lk.x).");
    }
    return new TimeOperator(lag, differences);
  }

  private Expression binary(int lowest) {
    Expression left = unary();
    boolean compared = false;
    for (Operator operator; (operator = takeOperator(lowest)) != null; ) {
      int level = operator.precedence();
      if (operator.isComparison() && compared) {
        throw cursor.error("Comparisons do not chain. Write a < x & x < b.");
      }
      left = new Binary(operator, left, cursor.nested(() -> binary(level + 1)));
      compared = operator.isComparison();
    }
    return left;
  }

  private @Nullable Operator takeOperator(int lowest) {
    for (Operator operator : Operator.values()) {
      if (operator.precedence() >= lowest && cursor.take(operator.symbol())) {
        if (operator == Operator.AND || operator == Operator.OR || operator == Operator.REMAINDER) {
          // Java's && and ||, and R's %%.
          cursor.take(operator.symbol());
        }
        if (++operators > MAX_OPERATORS) {
          throw cursor.error(
              "An expression can hold "
                  + MAX_OPERATORS
                  + " operators at most. Build it in steps, using with(name, expression).");
        }
        return operator;
      }
    }
    return null;
  }

  private Expression unary() {
    if (cursor.take("-")) {
      return new Call(Builtin.NEGATE, cursor.nested(this::unary));
    }
    if (cursor.take("!")) {
      return new Call(Builtin.NOT, cursor.nested(this::unary));
    }
    Expression base = primary();
    return cursor.take("^") ? new Binary(Operator.POWER, base, cursor.nested(this::unary)) : base;
  }

  private Expression primary() {
    OptionalDouble number = cursor.takeNumber();
    if (number.isPresent()) {
      return new Constant(number.getAsDouble());
    }
    Matcher quoted = cursor.take(QUOTED);
    if (quoted != null) {
      return new Quoted(quoted.group().substring(1, quoted.group().length() - 1));
    }
    TimeOperator shift = timeOperator();
    if (shift != null) {
      return cursor.nested(this::primary).shift(shift.lag(), shift.differences());
    }
    return cursor.take("(") ? enclosed() : named();
  }

  private Expression enclosed() {
    Expression inner = cursor.nested(() -> binary(0));
    cursor.expect(")");
    return inner;
  }

  private Expression named() {
    int start = cursor.position();
    Matcher backticked = cursor.take(BACKTICKED);
    if (backticked != null) {
      return column(backticked.group(1), start);
    }
    Matcher name = cursor.take(NAME);
    if (name == null) {
      boolean open = cursor.sees("`") || cursor.sees("'") || cursor.sees("\"");
      throw cursor.error(
          open ? "This quotation mark is never closed." : "Expected a column's name here.");
    }
    if (!cursor.take("(")) {
      return column(name.group(), start);
    }
    return name.group().equals("I")
        ? enclosed()
        : new Call(function(name.group(), start), enclosed());
  }

  private Builtin function(String name, int start) {
    Map<String, Builtin> known = new LinkedHashMap<>();
    Stream.of(Builtin.values()).filter(f -> !f.isPrefix()).forEach(f -> known.put(f.symbol(), f));
    Builtin function = known.get(name);
    if (function != null) {
      return function;
    }
    throw cursor.errorAt(
        start,
        switch (name) {
          case "ln" -> "The natural logarithm is log(x).";
          case "lag", "lead", "diff" ->
              "Write a lag as L.x or L(1/2).x, a lead as F.x, and a difference as D.x.";
          case "factor", "as.factor", "C" -> "Write a factor as i.x.";
          case "mod" -> "Write a remainder as a % b.";
          case "is.na" -> "Write missing(x).";
          default -> Names.unknown("function", name, known.keySet());
        });
  }

  private Expression column(String name, int start) {
    return new Reference(
        Names.find(name, columns)
            .orElseThrow(
                () ->
                    cursor.errorAt(start, Names.unknown("column", name, columns) + advice(name))));
  }

  private String advice(String name) {
    if (name.startsWith("c.")) {
      return " A continuous variable needs no 'c.': write a:b or x^2.";
    }
    return columns.stream()
        .filter(column -> column.startsWith(name) && !NAME.matcher(column).matches())
        .findFirst()
        .map(column -> " Put backticks round a name with spaces or signs: `" + column + "`.")
        .orElse("");
  }
}
