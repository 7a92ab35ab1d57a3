package io.panelkit.kernel.help;

import io.panelkit.base.Internal;
import io.panelkit.kernel.syntax.Token;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import jdk.jshell.Snippet.Kind;
import jdk.jshell.SourceCodeAnalysis;
import org.jspecify.annotations.Nullable;

/** Fits JShell's completion, which was made for one line at a time, to a notebook's cells. */
public final class Completions {
  static final Set<String> PLUMBING =
      Set.of("class", "equals", "getClass", "hashCode", "notify", "notifyAll", "wait");

  private Completions() {}

  /**
   * The cell with its imports and methods blanked out. JShell reads a cell as a method's body, and
   * finds nothing after either.
   */
  public static String statementsOf(String cell, SourceCodeAnalysis analysis) {
    StringBuilder statements = new StringBuilder();
    String rest = cell;
    while (true) {
      String after = analysis.analyzeCompletion(rest).remaining();
      if (after.isBlank() || after.length() >= rest.length()) {
        return statements + rest;
      }
      String source = rest.substring(0, rest.length() - after.length());
      boolean blank =
          (source.contains("import") || source.stripTrailing().endsWith("}"))
              && analysis.sourceToSnippets(source).stream()
                  .anyMatch(
                      snippet -> snippet.kind() == Kind.IMPORT || snippet.kind() == Kind.METHOD);
      statements.append(blank ? " ".repeat(source.length()) : source);
      rest = after;
    }
  }

  /**
   * The code with blanks for the {@code var p =} of its last statement. In {@code var p = p.},
   * JShell would take the second p for the new one, which has no type yet.
   */
  public static String expressionIn(String code) {
    List<Token> tokens = Token.of(code);
    int first = tokens.size();
    while (first > 0 && !tokens.get(first - 1).is(";")) {
      first--;
    }
    if (!Token.at(tokens, first).is("var") || !Token.at(tokens, first + 2).is("=")) {
      return code;
    }
    int start = tokens.get(first).start();
    int end = tokens.get(first + 2).end();
    return code.substring(0, start) + " ".repeat(end - start) + code.substring(end);
  }

  /** The suggestions on a value of {@code type}, less Java's plumbing and panelkit's internals. */
  public static List<String> useful(List<String> suggestions, @Nullable String type) {
    List<Method> methods = methodsOf(type);
    List<String> useful =
        suggestions.stream()
            .filter(suggestion -> isUseful(suggestion.replaceAll("\\(.*", ""), methods))
            .toList();
    // Whoever has typed `.equ` wants equals.
    return useful.isEmpty() ? suggestions : useful;
  }

  /** The simple name of the type before the dot that ends {@code code}, if JShell can tell. */
  public static @Nullable String receiverType(String code, SourceCodeAnalysis analysis) {
    if (!code.endsWith(".")) {
      return null;
    }
    // JShell can type only a lone expression: the last statement, less any assignment.
    String receiver =
        code.substring(code.lastIndexOf(';') + 1, code.length() - 1)
            .replaceFirst("^[^(\"]*=", "")
            .strip();
    String type = analysis.analyzeType(receiver, receiver.length());
    // What has no type may be the name of a class.
    String name = type == null ? receiver : type;
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private static boolean isUseful(String name, List<Method> methods) {
    List<Method> named = methods.stream().filter(method -> method.getName().equals(name)).toList();
    return !PLUMBING.contains(name)
        && (named.isEmpty()
            || named.stream().anyMatch(m -> !m.isAnnotationPresent(Internal.class)));
  }

  private static List<Method> methodsOf(@Nullable String type) {
    return Optional.ofNullable(type)
        .flatMap(Api::type)
        .map(found -> List.of(found.getMethods()))
        .orElse(List.of());
  }
}
