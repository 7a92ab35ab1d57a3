package io.panelkit.kernel.cell;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import io.panelkit.kernel.syntax.Statement;
import io.panelkit.simulate.MonteCarlo;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * The variables that hold code. A lambda is compiled against the variables and methods of its time,
 * and JShell does not compile it again when one of them is replaced.
 */
final class Closures {
  /** The value that a variable was given, the names that it reads, and its text if a lambda. */
  private record Closure(
      WeakReference<Object> value, Set<String> reads, String lambda, Set<String> outdated) {}

  private final Variables variables;
  private final Map<String, Closure> byName = new LinkedHashMap<>();

  Closures(Variables variables) {
    this.variables = variables;
  }

  /** The outside names that the lambdas and classes within {@code tree} read. */
  static Set<String> readBy(Tree tree) {
    Set<String> read = new HashSet<>();
    Set<String> local = new HashSet<>();
    new TreeScanner<@Nullable Void, Boolean>() {
      @Override
      public @Nullable Void scan(Tree part, Boolean inside) {
        if (part instanceof VariableTree variable) {
          local.add(variable.getName().toString());
        } else if (inside && part instanceof IdentifierTree name) {
          read.add(name.getName().toString());
        }
        return super.scan(
            part, inside || part instanceof LambdaExpressionTree || part instanceof ClassTree);
      }
    }.scan(tree, false);
    read.removeAll(local);
    return read;
  }

  /** Records that the variable has just been given the value of {@code expression}. */
  void assigned(String name, Statement statement, Tree expression) {
    Object value = variables.value(name).orElse(null);
    Set<String> reads = readBy(expression);
    if (reads.isEmpty() || !holdsCode(value)) {
      byName.remove(name);
    } else {
      String lambda = expression instanceof LambdaExpressionTree ? statement.text(expression) : "";
      byName.put(name, new Closure(new WeakReference<>(value), reads, lambda, new TreeSet<>()));
    }
  }

  /** Compiles again each lambda that reads a replaced name, and marks those that cannot be. */
  void refresh(Set<String> replaced) {
    forgetOverwritten();
    byName.replaceAll(
        (name, closure) -> {
          List<String> changed = closure.reads().stream().filter(replaced::contains).toList();
          closure.outdated().addAll(changed);
          return changed.isEmpty() || closure.lambda().isEmpty() ? closure : remade(name, closure);
        });
  }

  /** A note on each value that has become out of date since the last call. */
  List<String> takeNotes() {
    forgetOverwritten();
    List<String> notes =
        byName.entrySet().stream()
            .filter(entry -> !entry.getValue().outdated().isEmpty())
            .map(
                entry ->
                    "%1$s still uses the earlier %2$s. To change that, run again the cell that makes %1$s."
                        .formatted(
                            entry.getKey(), String.join(" and ", entry.getValue().outdated())))
            .toList();
    byName.values().forEach(closure -> closure.outdated().clear());
    return notes;
  }

  private Closure remade(String name, Closure closure) {
    try {
      Variables.Typed fresh =
          variables.compute(variables.get(name).orElseThrow().type(), closure.lambda());
      variables.put(name, fresh);
      return new Closure(
          new WeakReference<>(fresh.value()), closure.reads(), closure.lambda(), new TreeSet<>());
    } catch (Rejection | ExecutionException e) {
      return closure;
    }
  }

  private void forgetOverwritten() {
    byName
        .entrySet()
        .removeIf(
            entry ->
                variables
                    .value(entry.getKey())
                    .filter(entry.getValue().value()::refersTo)
                    .isEmpty());
  }

  /** Most lambdas, as in a stream, have done their work by the time that the value is made. */
  private static boolean holdsCode(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return holdsCode(map.values());
    } else if (value instanceof Collection<?> all) {
      return all.stream().limit(1).anyMatch(first -> first != null && isCode(first));
    }
    return value != null && isCode(value);
  }

  private static boolean isCode(Object value) {
    return value.getClass().isHidden()
        || value.getClass().getName().contains("$anonymous$")
        || value.getClass().isAnonymousClass()
        || value instanceof MonteCarlo;
  }
}
