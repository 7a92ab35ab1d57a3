package io.panelkit.kernel.cell;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import io.panelkit.kernel.cell.Variables.Typed;
import io.panelkit.kernel.syntax.Statement;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** The statements that give a name a value: {@code var x = …}, {@code T x = …}, {@code x = …}. */
final class Assignments {
  private final Shell shell;
  private final Variables variables;
  private final Closures closures;

  /** The names that were never declared, whose type follows each object that they are given. */
  private final Set<String> undeclared = new HashSet<>();

  Assignments(Shell shell, Variables variables, Closures closures) {
    this.shell = shell;
    this.variables = variables;
    this.closures = closures;
  }

  /** Declares all the variables of a statement, or else none. */
  void declare(Statement statement, List<VariableTree> declarations)
      throws Rejection, ExecutionException {
    Map<String, Optional<Typed>> before = new LinkedHashMap<>();
    try {
      for (VariableTree declaration : declarations) {
        String name = declaration.getName().toString();
        before.putIfAbsent(name, variables.get(name));
        declare(statement, name, declaration.getType(), declaration.getInitializer());
      }
    } catch (Rejection | ExecutionException e) {
      before.forEach(
          (name, old) ->
              old.ifPresentOrElse(
                  typed -> variables.put(name, typed), () -> variables.remove(name)));
      throw e;
    }
    undeclared.removeAll(before.keySet());
  }

  /** Assigns as Java does if the variable can hold the value, and otherwise declares it anew. */
  void assign(Statement statement, String name, ExpressionTree value)
      throws Rejection, ExecutionException {
    Optional<Typed> old = variables.get(name);
    if (old.isEmpty()) {
      declare(statement, name, null, value);
      undeclared.add(name);
      return;
    }
    // A number keeps its type: after x = 0.5 and x = 1, x / 2 must not be 0.
    boolean follows =
        undeclared.contains(name)
            && !(old.get().value() instanceof Number)
            && value.getKind() != Tree.Kind.NULL_LITERAL;
    if (follows && redeclares(statement, name, value)) {
      return;
    }
    try {
      shell.valueOf(shell.jshell().eval(statement.source()));
      closures.assigned(name, statement, value);
    } catch (Rejection rejection) {
      if (follows || !redeclares(statement, name, value)) {
        throw rejection;
      }
    }
  }

  private boolean redeclares(Statement statement, String name, ExpressionTree value)
      throws ExecutionException {
    try {
      declare(statement, name, null, value);
      return true;
    } catch (Rejection e) {
      return false;
    }
  }

  private void declare(
      Statement statement, String name, @Nullable Tree type, @Nullable ExpressionTree value)
      throws Rejection, ExecutionException {
    if (type != null && value != null && callsItself(name, value)) {
      Typed blank = compute(statement, type, null);
      if (variables.get(name).filter(old -> old.type().equals(blank.type())).isEmpty()) {
        variables.put(name, blank);
      }
    }
    variables.put(name, compute(statement, type, value));
    if (value != null) {
      closures.assigned(name, statement, value);
    }
  }

  private static boolean callsItself(String name, ExpressionTree value) {
    return (value instanceof LambdaExpressionTree
            || (value instanceof NewClassTree made && made.getClassBody() != null))
        && Closures.readBy(value).contains(name);
  }

  private Typed compute(Statement statement, @Nullable Tree type, @Nullable ExpressionTree value)
      throws Rejection, ExecutionException {
    boolean isNull = value != null && value.getKind() == Tree.Kind.NULL_LITERAL;
    String expression = value == null ? "" : statement.text(value);
    try {
      return variables.compute(
          type != null ? type.toString() : isNull ? "Object" : "var", expression);
    } catch (Rejection rejection) {
      int head = rejection.source().length() - expression.length() - 1;
      int start = statement.start(type != null ? type : statement.trees().get(0));
      throw rejection.about(
          statement.source(),
          at -> value != null && at >= head ? at - head + statement.start(value) : at + start);
    }
  }
}
