package io.panelkit.kernel.slip;

import io.panelkit.base.Names;
import io.panelkit.kernel.cell.Cells;
import io.panelkit.kernel.cell.Rejection;
import io.panelkit.kernel.cell.Variables;
import io.panelkit.kernel.help.Api;
import io.panelkit.kernel.help.Columns;
import io.panelkit.kernel.help.Completions;
import io.panelkit.kernel.syntax.Call;
import io.panelkit.kernel.syntax.Token;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.jshell.SourceCodeAnalysis;
import org.apache.commons.lang3.StringUtils;

/**
 * A name that the compiler cannot find: misspelt, not made yet, or a method without parentheses.
 */
final class UnknownName {
  private static final Pattern OWNER =
      Pattern.compile("location: (?:class|interface|variable \\S+ of type) ([\\w.]+)");
  private static final int SHARED_START = 4;

  private final String source;
  private final List<Token> tokens;
  private final int at;
  private final Token name;
  private final Rejection.Problem problem;
  private final Cells cells;

  private UnknownName(String source, int at, Rejection.Problem problem, Cells cells) {
    this.source = source;
    this.at = at;
    this.problem = problem;
    this.cells = cells;
    tokens = Token.of(source);
    name = tokens.get(at);
  }

  /** A private field of that name, as a fit may have beside its method, counts as none. */
  static boolean isAbout(Rejection.Problem problem) {
    return problem.code().matches("compiler.err.(cant.resolve.*|doesnt.exist|report.access)");
  }

  static Optional<Advice> advice(String source, Rejection.Problem problem, Cells cells) {
    List<Token> tokens = Token.of(source);
    // In a.b.c, an unknown a is taken for a package.
    boolean first = problem.code().endsWith("doesnt.exist");
    return IntStream.range(0, tokens.size())
        .filter(at -> isAbout(problem) && tokens.get(at).isName() && !tokens.get(0).is("import"))
        .filter(
            at ->
                first
                    ? tokens.get(at).start() == problem.start()
                    : tokens.get(at).end() == problem.end())
        .mapToObj(at -> new UnknownName(source, at, problem, cells))
        .findFirst()
        .map(unknown -> unknown.isMember() ? unknown.member() : unknown.alone());
  }

  private boolean isMember() {
    return Token.at(tokens, at - 1).is(".");
  }

  private boolean isCalled() {
    return Token.at(tokens, at + 1).is("(");
  }

  private Advice member() {
    Matcher owner = OWNER.matcher(problem.message());
    Optional<Class<?>> type = owner.find() ? Api.load(owner.group(1)) : Optional.empty();
    List<String> known = suggestions();
    String lacks =
        type.map(Class::getSimpleName).orElse("This value") + " has no method " + name.text() + ".";
    return withoutParentheses(known)
        .or(() -> type.flatMap(t -> MisplacedCall.advice(source, tokens, at, t)))
        .or(() -> nearest(lacks, known))
        .or(() -> OtherLanguage.forMethod(name.text()))
        .orElse(Advice.of(lacks + " Press Tab after the dot to see what can follow."));
  }

  private Advice alone() {
    String word = name.text();
    if (Token.at(tokens, at + 1).is("=") && !Token.at(tokens, at - 1).isName()) {
      return assigned();
    }
    if (problem.message().contains("symbol:   class") && Token.at(tokens, at + 2).is("=")) {
      return Advice.replacing(
          "There is no type " + word + ". Declare a variable with var.", source, name, "var");
    }
    List<String> known = suggestions();
    String lacks =
        "There is no %s %s. If a cell makes it, run that cell first."
            .formatted(isCalled() ? "function" : "variable", word);
    return (isCalled() ? elsewhere() : withoutParentheses(known).or(this::column))
        .or(() -> nearest(lacks, known.stream().filter(this::isAlike).toList()))
        .orElse(Advice.of(lacks));
  }

  /** A name before an equals sign, as a named argument or as a new variable within braces. */
  private Advice assigned() {
    boolean isArgument =
        Token.at(tokens, at - 1).is("(", ",")
            && Call.around(tokens, at).filter(call -> !call.name().equals("for")).isPresent();
    return isArgument
        ? Advice.of(
            "Java's arguments have no names. Give them in order, without %s =. An option is a method of its own, as in m.cluster(\"id\").within()."
                .formatted(name.text()))
        : Advice.replacing(
            "There is no variable %s. Inside braces or a loop, a new one needs var."
                .formatted(name.text()),
            source,
            name,
            "var " + name.text());
  }

  /** Of the thousands of names in scope, whether this one is of the kind that was meant. */
  private boolean isAlike(String suggestion) {
    if (isCalled() || suggestion.contains("(")) {
      return isCalled() && suggestion.contains("(");
    }
    boolean isClass =
        Character.isUpperCase(name.text().charAt(0)) || name.text().equalsIgnoreCase(suggestion);
    return cells.variables().names().contains(suggestion)
        || tokens.stream().anyMatch(token -> token.is(suggestion) && token.start() < name.start())
        || (isClass && Token.at(tokens, at + 1).is("."));
  }

  private Optional<Advice> withoutParentheses(List<String> known) {
    String word = name.text();
    if (isCalled()) {
      return known.contains(word) && Token.at(tokens, at + 2).is(")")
          ? Optional.of(
              Advice.replacing(
                  word + " is not a method, so it takes no parentheses.",
                  source,
                  name.end(),
                  tokens.get(at + 2).end(),
                  ""))
          : Optional.empty();
    }
    return Stream.of("()", "(")
        .filter(form -> known.contains(word + form))
        .findFirst()
        .map(
            form ->
                Advice.replacing(
                    word + " is a method, so it needs parentheses.",
                    source,
                    name,
                    word + (form.equals("(") && !takesNothing() ? "(…)" : "()")));
  }

  private boolean takesNothing() {
    String call = Completions.expressionIn(source.substring(0, name.end())) + "(";
    return cells.getShell().sourceCodeAnalysis().documentation(call, call.length(), false).stream()
        .anyMatch(found -> found.signature().matches("[^(]*\\(([^,]*\\.\\.\\. \\w+)?\\).*"));
  }

  /** A function that is a method of some class, as {@code sqrt} is of {@code Math}. */
  private Optional<Advice> elsewhere() {
    String word = name.is("ln") ? "log" : name.text();
    return Stream.concat(Stream.of(Math.class), Api.types().stream())
        .flatMap(type -> Api.methodsOf(type, word).stream())
        .findFirst()
        .map(
            method -> {
              String owner = method.getDeclaringClass().getSimpleName();
              return Modifier.isStatic(method.getModifiers())
                  ? Advice.replacing(
                      word + " belongs to " + owner + ".", source, name, owner + "." + word)
                  : Advice.of(
                      "%1$s is a method, so it follows a value and a dot, as in x.%1$s(…). help(\"%1$s\") says more."
                          .formatted(word));
            });
  }

  /** A column's name alone, or as R has it: {@code data$x}. */
  private Optional<Advice> column() {
    String column = name.text().substring(name.text().indexOf('$') + 1);
    Variables variables = cells.variables();
    return variables.names().stream()
        .filter(
            holder -> variables.value(holder).map(Columns::of).orElse(List.of()).contains(column))
        .findFirst()
        .map(
            holder ->
                Advice.of(
                    "%1$s is a column of %2$s, not a variable. Name it in double quotes, as in p.summarize(\"%1$s\")."
                        .formatted(column, holder)));
  }

  private Optional<Advice> nearest(String lacks, List<String> suggestions) {
    List<String> known =
        suggestions.stream()
            .map(each -> each.replaceAll("[(.].*", ""))
            .filter(each -> !name.is(each))
            .distinct()
            .toList();
    // Two letters in the wrong order count as two edits, though they are the likeliest slip.
    return Names.nearest(name.text(), known).stream()
        .min(Comparator.comparing(each -> !letters(each).equals(letters(name.text()))))
        .or(
            () ->
                known.stream()
                    .filter(
                        each -> StringUtils.indexOfDifference(each, name.text()) >= SHARED_START)
                    .max(
                        Comparator.comparing(
                            each -> StringUtils.indexOfDifference(each, name.text()))))
        .map(
            meant -> {
              String parentheses = !isCalled() && suggestions.contains(meant + "()") ? "()" : "";
              return Advice.replacing(
                  lacks + " Did you mean " + meant + "?", source, name, meant + parentheses);
            });
  }

  private static List<Integer> letters(String word) {
    return word.chars().sorted().boxed().toList();
  }

  /** What could stand in the name's place. A method's name ends with "(" or "()". */
  private List<String> suggestions() {
    String code = Completions.expressionIn(source.substring(0, name.start()));
    return cells
        .getShell()
        .sourceCodeAnalysis()
        .completionSuggestions(code, code.length(), new int[1])
        .stream()
        .map(SourceCodeAnalysis.Suggestion::continuation)
        .filter(each -> !each.matches("\\$.*|(wait|notify|notifyAll|hashCode|getClass)\\(.*"))
        .toList();
  }
}
