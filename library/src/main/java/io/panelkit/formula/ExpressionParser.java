package io.panelkit.formula;

import io.panelkit.base.Names;
import io.panelkit.formula.Expression.Aggregate;
import io.panelkit.formula.Expression.Binary;
import io.panelkit.formula.Expression.Call;
import io.panelkit.formula.Expression.Constant;
import io.panelkit.formula.Expression.ListCall;
import io.panelkit.formula.Expression.Quoted;
import io.panelkit.formula.Expression.Reference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses arithmetic and conditions on columns. */
public final class ExpressionParser {
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_.]*+");
  private static final Pattern BACKTICKED = Pattern.compile("`([^`]*+)`");
  private static final Pattern QUOTED = Pattern.compile("'[^']*+'|\"[^\"]*+\"");
  private static final Pattern SHIFTS = Pattern.compile("(?i)(?:[LFD]\\d{0,6}+){1,4}+\\.");
  private static final Pattern ONE_SHIFT = Pattern.compile("(?i)([LFD])(\\d*)");
  private static final Pattern MISSING = Pattern.compile("(?:\\.|NA)(?![\\p{L}\\p{N}_.(])");
  private static final int MAX_DIFFERENCES = 20;
  private static final int MAX_OPERATORS = 500;

  private final Cursor cursor;
  private final Collection<String> columns;
  private boolean grouped;
  private int operators;

  /** A lag and an order of differencing, as in {@code L2D.}. */
  record TimeOperator(int lag, int differences) {}

  ExpressionParser(Cursor cursor, Collection<String> columns) {
    this.cursor = cursor;
    this.columns = columns;
  }

  /** Parses the whole of {@code text}, whose names must be among {@code columns}. */
  public static Expression parse(String text, Collection<String> columns) {
    return new ExpressionParser(new Cursor(text), columns).whole();
  }

  /** The same, where statistics of groups such as {@code mean(x)} may occur. */
  public static Expression parseGrouped(String text, Collection<String> columns) {
    ExpressionParser parser = new ExpressionParser(new Cursor(text), columns);
    parser.grouped = true;
    return parser.whole();
  }

  /** A column's exact name, which needs no backticks here; or else an expression. */
  public static Expression variable(String text, Collection<String> columns) {
    return Names.find(text, columns)
        .<Expression>map(Reference::new)
        .orElseGet(() -> parse(text, columns));
  }

  /** A column's name as an expression must spell it. */
  public static String spelled(String column) {
    return NAME.matcher(column).matches() ? column : "`" + column + "`";
  }

  private Expression whole() {
    Expression parsed = binary(0);
    if (cursor.atEnd()) {
      return parsed;
    }
    if (cursor.sees("if ")) {
      throw cursor.error("To set a value in some rows only, write cond(test, value, otherwise).");
    }
    if (cursor.sees("%in%") || cursor.sees("in ")) {
      throw cursor.error("To test for several values, write inlist(x, 1, 2, 3).");
    }
    throw cursor.error(
        cursor.sees("=") || cursor.sees("~=")
            ? "To compare, write '==' or '!='."
            : "Expected an operator here, such as + or &.");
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
      Expression right = cursor.nested(() -> binary(level + 1));
      compared = operator.isComparison();
      left = compared ? comparison(operator, left, right) : new Binary(operator, left, right);
    }
    return left;
  }

  /** Stata's {@code x < .} and R's {@code x != NA} ask whether x has a value. */
  private Expression comparison(Operator operator, Expression left, Expression right) {
    if (!right.equals(Constant.MISSING)) {
      return left.equals(Constant.MISSING)
          ? comparison(operator.mirrored(), right, left)
          : new Binary(operator, left, right);
    }
    Expression missing = new Call(Builtin.MISSING, left);
    return switch (operator) {
      case EQUAL, AT_LEAST -> missing;
      case UNEQUAL, LESS -> new Call(Builtin.NOT, missing);
      default ->
          throw cursor.error(
              "A missing value has no size. Write missing(x) or !missing(x) to test for one.");
    };
  }

  private @Nullable Operator takeOperator(int lowest) {
    for (Operator operator : Operator.values()) {
      if (operator.precedence() >= lowest
          && !cursor.sees("%in%")
          && cursor.take(operator.symbol())) {
        if (operator == Operator.AND || operator == Operator.OR || operator == Operator.REMAINDER) {
          // Java's && and ||, and R's %%.
          cursor.take(operator.symbol());
        }
        countOperator();
        return operator;
      }
    }
    return null;
  }

  private void countOperator() {
    if (++operators > MAX_OPERATORS) {
      throw cursor.error(
          "An expression can hold "
              + MAX_OPERATORS
              + " operators and commas at most. Build it in steps, using with(name, expression).");
    }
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
    if (!seesColumn() && cursor.take(MISSING) != null) {
      return Constant.MISSING;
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
    return name.group().equals("I") ? enclosed() : call(name.group(), start);
  }

  private Expression call(String name, int start) {
    if (!FunctionNames.ALL.contains(name)) {
      throw cursor.errorAt(start, FunctionNames.unknown(name));
    }
    if (cursor.sees(")")) {
      throw cursor.error(name + "() needs a column between its parentheses.");
    }
    List<Expression> arguments = new ArrayList<>(List.of(cursor.nested(() -> binary(0))));
    while (cursor.take(",")) {
      countOperator();
      arguments.add(cursor.nested(() -> binary(0)));
    }
    cursor.expect(")");
    Statistic statistic = FunctionNames.STATISTICS.get(name);
    if (statistic != null && arguments.size() == 1) {
      if (!grouped) {
        throw cursor.errorAt(start, FunctionNames.needsGroups(name, arguments.get(0)));
      }
      return new Aggregate(statistic, arguments.get(0));
    }
    ListFunction several = FunctionNames.OF_SEVERAL.get(name);
    if (several != null) {
      if (!several.takes(arguments.size())) {
        throw cursor.errorAt(start, several.usage());
      }
      return new ListCall(several, List.copyOf(arguments));
    }
    Builtin function = FunctionNames.OF_ONE.get(name);
    if (function == Builtin.MISSING) {
      return arguments.stream()
          .<Expression>map(argument -> new Call(function, argument))
          .reduce((a, b) -> new Binary(Operator.OR, a, b))
          .orElseThrow();
    }
    if (function == null || arguments.size() > 1) {
      throw cursor.errorAt(start, FunctionNames.takesOne(name));
    }
    return new Call(function, arguments.get(0));
  }

  private Expression column(String name, int start) {
    return new Reference(
        Names.find(name, columns)
            .orElseThrow(
                () ->
                    cursor.errorAt(
                        start, Names.unknown("column", name, columns) + advice(name, start))));
  }

  private String advice(String name, int start) {
    if (name.equals("_n") || name.equals("_N")) {
      return " After byUnit(), count(1) is the number of a unit's rows, and t == first(t) marks the"
          + " first of them.";
    }
    if (List.of("NaN", "nan", "null", "NULL", "None").contains(name)) {
      return " A missing value is written as a dot, and missing(x) tests for one.";
    }
    if (name.startsWith("c.")) {
      return " A continuous variable needs no 'c.': write a:b or x^2.";
    }
    return columns.stream()
        .filter(column -> column.startsWith(name) && !NAME.matcher(column).matches())
        .findFirst()
        .map(column -> " Put backticks round a name with spaces or signs: `" + column + "`.")
        .orElse(
            cursor.precedes("==", start) || cursor.precedes("!=", start)
                ? " If it is a value, put it in single quotes: '" + name + "'."
                : "");
  }
}
