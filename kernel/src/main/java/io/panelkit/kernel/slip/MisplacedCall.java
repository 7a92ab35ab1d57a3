package io.panelkit.kernel.slip;

import io.panelkit.base.Names;
import io.panelkit.display.Report;
import io.panelkit.kernel.help.Api;
import io.panelkit.kernel.syntax.Call;
import io.panelkit.kernel.syntax.Token;
import io.panelkit.result.Estimates;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One of our methods at the wrong place in a chain, which reads data, model, options, estimator.
 */
final class MisplacedCall {
  private static final int FEW = 3;

  private MisplacedCall() {}

  /** Advice on the name at {@code at}, which {@code type} lacks, if another class has it. */
  static Optional<Advice> advice(String source, List<Token> tokens, int at, Class<?> type) {
    String name = tokens.get(at).text();
    List<Method> homes = Api.methods().filter(method -> method.getName().equals(name)).toList();
    if (homes.isEmpty() || !type.getName().matches("(io.panelkit|tech.tablesaw)\\..*")) {
      return Optional.empty();
    }
    if (Report.class.isAssignableFrom(type) && homes.stream().anyMatch(MisplacedCall::isOption)) {
      String advice = name + " is an option, so it goes before the estimator";
      return Call.named(tokens, at)
          .flatMap(option -> swapped(source, option, type))
          .map(corrected -> new Advice(advice + ".", corrected))
          .or(
              () ->
                  Optional.of(
                      Advice.of(
                          advice + ". Fit the model again: help(\"" + name + "\") says where.")));
    }
    return after(name, type).or(() -> Optional.of(belongs(name, type, homes)));
  }

  private static boolean isOption(Method method) {
    return !Report.class.isAssignableFrom(method.getDeclaringClass())
        && method.getReturnType() == method.getDeclaringClass()
        && Api.methodsOf(method.getDeclaringClass()).stream().anyMatch(MisplacedCall::isEstimator);
  }

  private static boolean isEstimator(Method method) {
    return Estimates.class.isAssignableFrom(method.getReturnType());
  }

  /** The source with the estimator moved behind the options, if one builder has them all. */
  private static Optional<String> swapped(String source, Call option, Class<?> result) {
    return option
        .previous()
        .flatMap(
            estimator ->
                Api.methods()
                    .filter(
                        m -> m.getName().equals(estimator.name()) && m.getReturnType() == result)
                    .map(Method::getDeclaringClass)
                    .filter(builder -> has(builder, option.name()))
                    .findFirst()
                    .map(builder -> moved(source, estimator, lastOption(option, builder))));
  }

  private static Call lastOption(Call option, Class<?> builder) {
    return option
        .next()
        .filter(
            next -> Api.methodsOf(builder, next.name()).stream().anyMatch(MisplacedCall::isOption))
        .map(next -> lastOption(next, builder))
        .orElse(option);
  }

  private static String moved(String source, Call estimator, Call last) {
    List<Token> tokens = last.tokens();
    int start = tokens.get(estimator.nameAt()).start();
    int end = tokens.get(estimator.closeAt()).end();
    int options = tokens.get(estimator.closeAt() + 2).start();
    int stop = tokens.get(last.closeAt()).end();
    return source.substring(0, start)
        + source.substring(options, stop)
        + source.substring(end, options)
        + source.substring(start, end)
        + source.substring(stop);
  }

  /** The steps that lead from this type to one with the method. */
  private static Optional<Advice> after(String name, Class<?> type) {
    Stream<Method> factories =
        Api.methods()
            .filter(m -> Modifier.isStatic(m.getModifiers()))
            .filter(m -> m.getParameterCount() > 0 && m.getParameterTypes()[0] == type);
    List<Method> steps =
        Stream.concat(Api.methodsOf(type).stream(), factories)
            .filter(m -> Api.types().contains(m.getReturnType()) && has(m.getReturnType(), name))
            .toList();
    Map<String, String> calls = new LinkedHashMap<>();
    steps.forEach(step -> calls.putIfAbsent(step.getName(), written(step)));
    String text =
        calls.size() > FEW && steps.stream().anyMatch(MisplacedCall::isEstimator)
            ? "The model is not fitted yet. %s comes after an estimator, one of: %s."
                .formatted(name, Names.list(calls.values()))
            : "%s has no method %s. It comes after %s."
                .formatted(type.getSimpleName(), name, String.join(" or ", calls.values()));
    return steps.isEmpty() ? Optional.empty() : Optional.of(Advice.of(text));
  }

  private static String written(Method method) {
    return (Modifier.isStatic(method.getModifiers())
            ? method.getDeclaringClass().getSimpleName() + "."
            : "")
        + method.getName()
        + (method.getParameterCount() == 0 ? "()" : "(…)");
  }

  private static Advice belongs(String name, Class<?> type, List<Method> homes) {
    String owners =
        homes.stream()
            .map(method -> method.getDeclaringClass().getSimpleName())
            .distinct()
            .collect(Collectors.joining(" and "));
    return Advice.of(
        "%s has no method %2$s. It belongs to %3$s: see help(\"%2$s\")."
            .formatted(type.getSimpleName(), name, owners));
  }

  private static boolean has(Class<?> type, String name) {
    return !Api.methodsOf(type, name).isEmpty();
  }
}
