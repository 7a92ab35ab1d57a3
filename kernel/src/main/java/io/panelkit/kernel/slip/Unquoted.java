package io.panelkit.kernel.slip;

import io.panelkit.base.Names;
import io.panelkit.kernel.Guide;
import io.panelkit.kernel.cell.Rejection;
import io.panelkit.kernel.cell.Variables;
import io.panelkit.kernel.help.Api;
import io.panelkit.kernel.syntax.Call;
import io.panelkit.kernel.syntax.Token;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A column, formula or file that was given to one of our methods without its quotes. */
final class Unquoted {
  private final String source;
  private final List<Token> tokens;
  private final Variables variables;

  private Unquoted(String source, Variables variables) {
    this.source = source;
    this.variables = variables;
    tokens = Token.of(source);
  }

  static Optional<Advice> advice(Rejection rejection, Variables variables) {
    Unquoted statement = new Unquoted(rejection.source(), variables);
    // By their ends, from the last, so that quoting one does not move the others.
    SortedMap<Integer, Integer> arguments = new TreeMap<>(Comparator.reverseOrder());
    IntStream.range(0, statement.tokens.size())
        .filter(at -> statement.isSuspect(at, rejection.problems()))
        .mapToObj(statement::textArgument)
        .flatMap(Optional::stream)
        .forEach(words -> arguments.put(words.get(words.size() - 1).end(), words.get(0).start()));
    StringBuilder corrected = new StringBuilder(statement.source);
    arguments.forEach(
        (end, start) ->
            corrected.replace(
                start, end, '"' + corrected.substring(start, end).replace('"', '\'') + '"'));
    return arguments.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Advice(
                "A column's name, a formula or any other text goes in double quotes.",
                corrected.toString()));
  }

  /** A formula's tilde; or an unknown name, unless it is near to a variable that holds text. */
  private boolean isSuspect(int at, List<Rejection.Problem> problems) {
    Token token = tokens.get(at);
    if (token.is("~")) {
      return Token.at(tokens, at - 1).isName() || Token.at(tokens, at - 1).is(")");
    }
    List<String> texts =
        variables.names().stream()
            .filter(name -> variables.value(name).filter(String.class::isInstance).isPresent())
            .toList();
    return problems.stream().anyMatch(p -> UnknownName.isAbout(p) && p.start() == token.start())
        && variables.value(token.text()).isEmpty()
        && !Token.at(tokens, at + 1).is("=")
        && (token.text().length() < 4 || Names.nearest(token.text(), texts).isEmpty());
  }

  /** The argument around a token, if the method wants text there and it is not made of texts. */
  private Optional<List<Token>> textArgument(int at) {
    Optional<Call> call = Call.around(tokens, at);
    while (call.isPresent()) {
      Call.Argument argument = call.get().argumentAt(at);
      if (candidates(call.get()).anyMatch(method -> takesText(method, argument.place()))) {
        List<Token> words = argument.tokens();
        boolean joinsTexts =
            words.stream().anyMatch(t -> t.kind() == Token.Kind.STRING)
                && words.stream().noneMatch(t -> t.is("==", "!="));
        return joinsTexts || words.isEmpty() ? Optional.empty() : Optional.of(words);
      }
      // A function without a dot, as log(x), may be part of the text.
      int name = call.get().nameAt();
      call = Token.at(tokens, name - 1).is(".") ? Optional.empty() : Call.around(tokens, name);
    }
    return Optional.empty();
  }

  private Stream<Method> candidates(Call call) {
    if (!Token.at(tokens, call.nameAt() - 1).is(".")) {
      return Api.methodsOf(Guide.class, call.name()).stream();
    }
    String receiver = Token.at(tokens, call.nameAt() - 2).text();
    Optional<Class<?>> type =
        variables.value(receiver).<Class<?>>map(Object::getClass).or(() -> Api.type(receiver));
    if (type.isPresent()) {
      return type.get().getName().matches("(io.panelkit|tech.tablesaw)\\..*")
          ? Api.methodsOf(type.get(), call.name()).stream()
          : Stream.empty();
    }
    return receiver.equals(")")
        ? Api.methods().filter(method -> method.getName().equals(call.name()))
        : Stream.empty();
  }

  private static boolean takesText(Method method, int place) {
    Class<?>[] types = method.getParameterTypes();
    return (method.isVarArgs() && place >= types.length - 1)
        ? types[types.length - 1] == String[].class
        : place < types.length && types[place] == String.class;
  }
}
