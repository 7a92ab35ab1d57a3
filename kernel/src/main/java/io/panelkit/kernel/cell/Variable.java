package io.panelkit.kernel.cell;

import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** One of JShell's variables, and the field that holds its value. */
record Variable(VarSnippet snippet, Field field) {
  @Nullable Object value() {
    try {
      return field.get(null);
    } catch (IllegalAccessException e) {
      throw new LinkageError("The field was made accessible", e);
    }
  }

  void set(@Nullable Object value) {
    try {
      field.set(null, value);
    } catch (IllegalAccessException e) {
      throw new LinkageError("The field was made accessible", e);
    }
  }

  /** The type with every name in full, so that no later import or declaration can change it. */
  String type() {
    return source(field.getGenericType());
  }

  private static String source(Type type) {
    if (type instanceof ParameterizedType generic) {
      Class<?> raw = (Class<?>) generic.getRawType();
      String name =
          generic.getOwnerType() instanceof ParameterizedType owner
              ? source(owner) + "." + raw.getSimpleName()
              : source(raw);
      String arguments =
          Stream.of(generic.getActualTypeArguments())
              .map(Variable::source)
              .collect(Collectors.joining(", "));
      return arguments.isEmpty() ? name : name + "<" + arguments + ">";
    } else if (type instanceof GenericArrayType array) {
      return source(array.getGenericComponentType()) + "[]";
    } else if (type instanceof WildcardType wildcard) {
      return wildcard.getLowerBounds().length > 0
          ? "? super " + source(wildcard.getLowerBounds()[0])
          : "? extends " + source(wildcard.getUpperBounds()[0]);
    }
    String name = type instanceof Class<?> plain ? plain.getCanonicalName() : null;
    return Objects.requireNonNullElse(name, "java.lang.Object");
  }
}
