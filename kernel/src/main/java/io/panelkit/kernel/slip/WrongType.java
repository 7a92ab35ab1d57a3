package io.panelkit.kernel.slip;

import io.panelkit.kernel.cell.Rejection;
import io.panelkit.kernel.help.Api;
import io.panelkit.kernel.help.Reference;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A value of a kind that its place does not take. */
final class WrongType {
  private static final Pattern ARGUMENTS =
      Pattern.compile(
          "method (?<name>\\w+) in \\w+ (?<owner>[\\w.]+)\\S* cannot be applied|(?s:no suitable"
              + " method found for (?<overloaded>\\w+).*?method"
              + " (?<home>[\\w.]+)\\.(?:<\\S+>)?\\k<overloaded>\\()");
  private static final Pattern CONVERSION =
      Pattern.compile(
          "(\\S+) cannot be converted to (\\S+)|lossy conversion from (\\w+) to (\\w+)");

  /** Advice that needs no detail, by the compiler's words. */
  private static final Map<String, String> BY_WORDS =
      new TreeMap<>(
          Map.of(
              "needs an explicit target-type",
              "A function needs its type written, as in DoubleUnaryOperator f = x -> 2 * x; or"
                  + " define a method: double f(double x) { return 2 * x; }",
              "array required",
              "Square brackets are only for arrays. Use data.column(\"x\") for a table, and"
                  + " list.get(0) for a list.",
              "cannot be dereferenced",
              "This is a number, so no method can follow it. The functions of numbers are in Math,"
                  + " as Math.abs(x).",
              "without initializer",
              "var needs a value, as in var x = 0.0;",
              "compound declaration",
              "Each var declares one variable: var a = 1; var b = 2;",
              "is 'void'",
              "This call gives no value to keep. Run it on its own.",
              "not declared yet",
              "This uses a name that no cell has made yet. Run the cell that makes it first."));

  private WrongType() {}

  static Optional<Advice> advice(Rejection rejection) {
    String message = rejection.problems().get(0).message();
    if (message.contains("char cannot be converted to java.lang.String")) {
      return Spelling.mend(rejection.source(), List.of(Spelling::doubleQuoted));
    }
    Optional<Advice> fixed =
        BY_WORDS.entrySet().stream()
            .filter(
                entry ->
                    rejection.problems().stream()
                        .anyMatch(p -> p.message().contains(entry.getKey())))
            .map(entry -> Advice.of(entry.getValue()))
            .findFirst();
    if (fixed.isPresent()) {
      return fixed;
    }
    Matcher call = ARGUMENTS.matcher(message);
    if (call.find()) {
      return call.group("name") != null
          ? arguments(call.group("owner"), call.group("name"))
          : arguments(call.group("home"), call.group("overloaded"));
    }
    Matcher conversion = CONVERSION.matcher(message);
    if (!conversion.find()) {
      return Optional.empty();
    }
    int first = conversion.group(1) != null ? 1 : 3;
    String found = conversion.group(first);
    String wanted = conversion.group(first + 1);
    return Optional.of(
        Advice.of(
            found.equals(wanted)
                ? "This value is of an earlier " + found + ". Run again the cell that makes it."
                : "This is " + plain(found) + ", where " + plain(wanted) + " is needed."));
  }

  private static Optional<Advice> arguments(String owner, String name) {
    return Api.load(owner)
        .map(type -> Reference.signatures(Api.methodsOf(type, name)))
        .filter(signatures -> !signatures.isEmpty())
        .map(
            signatures ->
                Advice.of(
                    "These are not the arguments that %s takes. It is called as:\n\n%s"
                        .formatted(name, String.join("\n", signatures).indent(4).stripTrailing())));
  }

  private static String plain(String type) {
    return switch (type) {
      case "java.lang.String" -> "text";
      case "int", "long" -> "a whole number (" + type + ")";
      case "double", "float" -> "a number with decimals (" + type + ")";
      case "boolean" -> "true or false";
      default -> "a value of type " + type.replaceAll("\\b[a-z]\\w*\\.", "");
    };
  }
}
