package io.panelkit.kernel.help;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Markdown that explains methods and classes of the API. */
public final class Reference {
  private Reference() {}

  /** The ways to call a method, one a line. */
  public static List<String> signatures(List<Method> overloads) {
    return overloads.stream().map(Javadoc::signature).toList();
  }

  /** Each method's comment, with an example from the manual if none of them has one. */
  static String methods(List<Method> methods) {
    // A fit's method is declared again by each family, which the reader need see only once.
    Map<String, Method> distinct = new LinkedHashMap<>();
    methods.forEach(
        method -> distinct.putIfAbsent(Javadoc.signature(method) + Javadoc.of(method), method));
    List<String> parts = new ArrayList<>();
    for (Method method : distinct.values()) {
      String owner = method.getDeclaringClass().getSimpleName();
      parts.add("**`" + owner + "." + Javadoc.signature(method) + "`**");
      parts.add(Javadoc.of(method));
    }
    if (!methods.isEmpty() && parts.stream().noneMatch(part -> part.contains("```"))) {
      Method last = methods.get(methods.size() - 1);
      Manual.exampleWith("." + last.getName() + "(")
          .filter(example -> methods.stream().allMatch(m -> m.getName().equals(last.getName())))
          .or(() -> exampleIn(Javadoc.of(last.getDeclaringClass()), last.getName()))
          .ifPresent(parts::add);
    }
    return parts.stream().filter(part -> !part.isEmpty()).collect(Collectors.joining("\n\n"));
  }

  /** A class's comment, and its methods or its constants. */
  static String type(Class<?> type) {
    String members =
        type.isEnum()
            ? Stream.of(type.getEnumConstants())
                .map(constant -> (Enum<?>) constant)
                .map(c -> "- `" + type.getSimpleName() + "." + c.name() + "` " + Javadoc.of(c))
                .collect(Collectors.joining("\n"))
            : Api.methodsOf(type).stream()
                .map(method -> "`" + method.getName() + "`")
                .distinct()
                .collect(Collectors.joining(", ", "Its methods: ", "."));
    return "**`" + type.getSimpleName() + "`**\n\n" + Javadoc.of(type) + "\n\n" + members;
  }

  private static Optional<String> exampleIn(String comment, String method) {
    return new Section("", 0, "", comment)
        .examples().stream().filter(example -> example.contains("." + method + "(")).findFirst();
  }
}
