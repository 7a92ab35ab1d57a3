package io.panelkit;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import io.panelkit.base.Internal;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Programs written against a release must keep working, so the API is listed in a file. */
class PublicApiTest {
  private static final Path LISTING = Path.of("src/test/resources/public-api.txt");
  private static final Path FOUND = Path.of("target/public-api.txt");

  @Test
  void theApiIsTheListedOne() throws IOException {
    List<String> api =
        types()
            .flatMap(PublicApiTest::signatures)
            .map(
                line ->
                    line.replaceAll(
                        "\\b(java\\.\\w+(\\.function)?|io\\.panelkit(\\.[a-z]+)*)\\.(?=[A-Z])", ""))
            .sorted()
            .toList();
    Files.createDirectories(FOUND.getParent());
    Files.write(FOUND, api);
    List<String> listed = Files.readAllLines(LISTING);
    assertThat(api).as("A released signature may never be removed or changed").containsAll(listed);
    assertThat(listed)
        .as("A new name is for good. If users need it, copy %s to %s", FOUND, LISTING)
        .containsAll(api);
  }

  @Test
  void noPublicMethodExposesAnInternalType() {
    assertThat(
            types()
                .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                .filter(PublicApiTest::isApi)
                .filter(
                    method ->
                        Stream.concat(
                                Stream.of(method.getReturnType()),
                                Stream.of(method.getParameterTypes()))
                            .anyMatch(
                                type -> type.getName().startsWith("io.panelkit") && !isApi(type))))
        .isEmpty();
  }

  static Stream<Class<?>> types() {
    return LayersTest.LIBRARY.stream()
        .<Class<?>>map(JavaClass::reflect)
        .filter(PublicApiTest::isApi);
  }

  private static boolean isApi(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && !type.isAnnotationPresent(Internal.class)
        && !type.getPackage().isAnnotationPresent(Internal.class)
        && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
  }

  private static <M extends Member & AnnotatedElement> boolean isApi(M member) {
    return Modifier.isPublic(member.getModifiers())
        && !member.isSynthetic()
        && !member.isAnnotationPresent(Internal.class);
  }

  private static Stream<String> signatures(Class<?> type) {
    Set<String> inherited = Set.of("toString", "equals", "hashCode", "values", "valueOf");
    Stream<String> members =
        Stream.of(
                Stream.of(type.getDeclaredMethods())
                    .filter(PublicApiTest::isApi)
                    .filter(method -> !inherited.contains(method.getName()))
                    .map(PublicApiTest::signature),
                Stream.of(type.getDeclaredConstructors())
                    .filter(PublicApiTest::isApi)
                    .map(constructor -> "new" + parameters(constructor)),
                Stream.of(type.getDeclaredFields())
                    .filter(PublicApiTest::isApi)
                    .map(Member::getName))
            .flatMap(Function.identity());
    String parent =
        type.getSuperclass() != null
                && isApi(type.getSuperclass())
                && type.getSuperclass() != Object.class
            ? " extends " + type.getSuperclass().getName()
            : "";
    return Stream.concat(
        Stream.of(type.getName() + " in " + type.getPackageName() + parent),
        members.map(member -> type.getName() + "." + member));
  }

  private static String signature(Method method) {
    return method.getName()
        + parameters(method)
        + ": "
        + method.getGenericReturnType().getTypeName()
        + (Modifier.isStatic(method.getModifiers()) ? ", static" : "");
  }

  private static String parameters(Executable executable) {
    return Stream.of(executable.getGenericParameterTypes())
        .map(Type::getTypeName)
        .collect(Collectors.joining(", ", "(", executable.isVarArgs() ? "...)" : ")"))
        .replace("[]...", "...");
  }
}
