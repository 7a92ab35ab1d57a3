package io.panelkit.kernel.help;

import io.panelkit.Datasets;
import io.panelkit.kernel.cell.Variables;
import io.panelkit.kernel.syntax.Call;
import io.panelkit.kernel.syntax.Token;
import io.panelkit.result.Description;
import io.panelkit.result.Estimates;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Completes a name inside a string: a column, a term, a statistic or a topic of help. It reads the
 * variables that the statement mentions, and never runs the user's code.
 */
public final class QuotedNames {
  /** The names that can replace the text from {@code start} to the cursor. */
  public record Matches(int start, List<String> names) {}

  /** Where a name can begin: at the start, or after anything that is not part of a word. */
  private static final Pattern BEGINNING = Pattern.compile("(?<![\\p{L}\\d_])");

  private final List<Token> tokens;
  private final Variables variables;

  private QuotedNames(List<Token> tokens, Variables variables) {
    this.tokens = tokens;
    this.variables = variables;
  }

  /** Empty unless {@code code}, which ends at the cursor, ends inside a string. */
  public static Optional<Matches> at(String code, Variables variables) {
    List<Token> tokens = Token.of(code);
    Token last = Token.at(tokens, tokens.size() - 1);
    if (!last.isOpenString() || last.end() < code.length()) {
      return Optional.empty();
    }
    List<String> names = new QuotedNames(tokens, variables).candidates().distinct().toList();
    String typed = last.content();
    // The longest match wins, so that "L1.w" is a term, and "y ~ L.w" ends with a column.
    Matcher beginning = BEGINNING.matcher(typed);
    while (beginning.find()) {
      String prefix = typed.substring(beginning.start());
      List<String> matches =
          names.stream().filter(n -> n.regionMatches(true, 0, prefix, 0, prefix.length())).toList();
      if (!matches.isEmpty()) {
        return Optional.of(new Matches(code.length() - prefix.length(), matches));
      }
    }
    return Optional.of(new Matches(code.length(), List.of()));
  }

  private Stream<String> candidates() {
    int last = tokens.size() - 1;
    Optional<Call> call = Call.around(tokens, last);
    String method = call.map(Call::name).orElse("");
    if (method.equals("help")) {
      return Topic.names().stream();
    }
    List<Object> values =
        valuesIn(call.map(c -> Call.chainStart(tokens, c.nameAt())).orElse(last), last);
    if (values.isEmpty() && call.isEmpty()) {
      values = variables.names().stream().flatMap(n -> variables.value(n).stream()).toList();
    }
    return values.stream().flatMap(value -> namesOf(value, method));
  }

  private static Stream<String> namesOf(Object value, String method) {
    boolean statistics = method.matches("stats?");
    if (value instanceof Estimates fit) {
      return (statistics ? fit.stats().keySet() : fit.terms()).stream();
    } else if (value instanceof Description description) {
      return description.stats().keySet().stream();
    } else if (value instanceof Derived derived) {
      return Stream.of(derived.column());
    }
    return statistics ? Stream.empty() : Columns.of(value).stream();
  }

  /** A column that the cell adds by {@code with}, before it has run. */
  private record Derived(String column) {}

  private List<Object> valuesIn(int from, int to) {
    List<Object> values = new ArrayList<>();
    for (int at = from; at < to; at++) {
      Token token = tokens.get(at);
      Token argument = Token.at(tokens, at + 2);
      if (token.is("with") && argument.kind() == Token.Kind.STRING && at + 2 < to) {
        values.add(new Derived(argument.content()));
      } else if (token.is("Datasets")) {
        bundled(argument.text(), Token.at(tokens, at + 4)).ifPresent(values::add);
      } else if (token.isName() && !Token.at(tokens, at - 1).is(".")) {
        values.addAll(valuesOf(token.text(), from));
      }
    }
    return values;
  }

  /** A variable's value, and whatever an earlier statement of this cell makes it from. */
  private List<Object> valuesOf(String name, int before) {
    List<Object> values = new ArrayList<>(variables.value(name).stream().toList());
    if (values.stream().noneMatch(Estimates.class::isInstance)) {
      IntStream.range(0, before - 1)
          .filter(at -> tokens.get(at).is(name) && tokens.get(at + 1).is("="))
          .max()
          .ifPresent(
              at ->
                  values.addAll(
                      valuesIn(at + 2, Math.min(before, Call.chainEnd(tokens, at + 2) + 1))));
    }
    return values;
  }

  /** A bundled data set, which is safe to read. */
  private static Optional<Object> bundled(String name, Token argument) {
    Object[] arguments =
        argument.kind() == Token.Kind.STRING ? new Object[] {argument.content()} : new Object[0];
    for (Method method : Api.methodsOf(Datasets.class, name)) {
      try {
        return Optional.ofNullable(method.invoke(null, arguments));
      } catch (ReflectiveOperationException | IllegalArgumentException e) {
        // Another overload may fit. If none does, running the cell will say what is wrong.
      }
    }
    return Optional.empty();
  }
}
