package io.panelkit.formula;

import io.panelkit.base.Names;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The functions by name, and what to tell a user who calls one that is not here. */
final class FunctionNames {
  static final Map<String, Builtin> OF_ONE =
      byName(Stream.of(Builtin.values()).filter(f -> !f.isPrefix()), Builtin::symbol);
  static final Map<String, ListFunction> OF_SEVERAL =
      byName(Stream.of(ListFunction.values()), ListFunction::symbol);
  static final Map<String, Statistic> STATISTICS =
      byName(Stream.of(Statistic.values()), Statistic::symbol);
  static final List<String> ALL =
      Stream.of(OF_ONE, OF_SEVERAL, STATISTICS)
          .flatMap(functions -> functions.keySet().stream())
          .distinct()
          .sorted()
          .toList();

  private FunctionNames() {}

  static String unknown(String name) {
    return switch (name) {
      case "ln" -> "The natural logarithm is log(x).";
      case "lag", "lead", "diff" ->
          "Write a lag as L.x or L(1/2).x, a lead as F.x, and a difference as D.x.";
      case "factor", "as.factor", "C" -> "Write a factor as i.x.";
      case "is.na", "mi" -> "Write missing(x).";
      case "ifelse", "if_else", "if" -> "Write cond(test, value, otherwise).";
      case "pmin", "pmax", "rowmin", "rowmax" -> "Write min(a, b) or max(a, b).";
      case "total" -> "Write sum(x), after by(…).";
      case "n", "length" -> "Write count(1) for the rows of a group, after by(…).";
      default -> Names.unknown("function", name, ALL);
    };
  }

  static String needsGroups(String name, Expression argument) {
    String call = name + "(" + argument.name() + ")";
    return ("%s is a statistic of a group of rows. Name the groups first:"
            + " byUnit().with(name, \"%s\"), by(\"year\").with(…), or by().with(…) for all rows.")
        .formatted(call, call);
  }

  static String takesOne(String name) {
    return name
        + " takes one argument."
        + (name.equals("round") ? " For two decimals, write round(100 * x) / 100." : "");
  }

  private static <T> Map<String, T> byName(Stream<T> functions, Function<T, String> name) {
    return Collections.unmodifiableMap(functions.collect(Collectors.toMap(name, f -> f)));
  }
}
