package io.panelkit.kernel;

import io.panelkit.base.Internal;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps Java's plumbing and panelkit's internals out of the list that Tab offers after a dot. */
final class Completions {
  private static final Set<String> PLUMBING =
      Set.of("class", "equals", "getClass", "hashCode", "notify", "notifyAll", "wait");

  private Completions() {}

  /** The suggestions worth showing on a value of {@code type}, where that is known. */
  static List<String> useful(List<String> suggestions, @Nullable String type) {
    List<Method> methods = methodsOf(type);
    List<String> useful =
        suggestions.stream()
            .filter(suggestion -> isUseful(suggestion.replaceAll("\\(.*", ""), methods))
            .toList();
    // Whoever has typed `.equ` wants equals.
    return useful.isEmpty() ? suggestions : useful;
  }

  private static boolean isUseful(String name, List<Method> methods) {
    List<Method> named = methods.stream().filter(method -> method.getName().equals(name)).toList();
    return !PLUMBING.contains(name)
        && (named.isEmpty()
            || named.stream().anyMatch(m -> !m.isAnnotationPresent(Internal.class)));
  }

  private static List<Method> methodsOf(@Nullable String type) {
    if (type == null) {
      return List.of();
    }
    // JShell gives the simple name of a type that is imported.
    for (String home : PanelKernel.PACKAGES) {
      try {
        return Arrays.asList(Class.forName(home + "." + type).getMethods());
      } catch (ClassNotFoundException e) {
        continue;
      }
    }
    return List.of();
  }
}
