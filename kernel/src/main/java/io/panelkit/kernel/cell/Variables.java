package io.panelkit.kernel.cell;

import java.lang.reflect.Array;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/**
 * The user's variables.
 *
 * <p>JShell clears a variable before it runs a new declaration of it, and again whenever a name in
 * that declaration changes. So it never sees the user's declaration. The value is computed in a
 * scratch variable, and then moved to one that is declared by its type alone.
 */
public final class Variables {
  /** A value, with the type that it was declared to have. */
  record Typed(String type, @Nullable Object value) {}

  private final Shell shell;
  private final Consumer<List<SnippetEvent>> onDeclared;
  private final Map<String, Variable> byName = new LinkedHashMap<>();
  private int scratches;

  Variables(Shell shell, Consumer<List<SnippetEvent>> onDeclared) {
    this.shell = shell;
    this.onDeclared = onDeclared;
  }

  /** The names, oldest first. */
  public List<String> names() {
    return List.copyOf(byName.keySet());
  }

  /** Empty if there is no such variable, or if it is null. */
  public Optional<Object> value(String name) {
    return get(name).map(Typed::value);
  }

  Optional<Typed> get(String name) {
    return Optional.ofNullable(byName.get(name)).map(v -> new Typed(v.type(), v.value()));
  }

  /**
   * What a variable of this type would hold, without touching any. With no expression, that is zero
   * or null. A rejection's source ends with the expression and a semicolon.
   */
  Typed compute(String type, String expression) throws Rejection, ExecutionException {
    String initializer = expression.isEmpty() ? "" : " = " + expression;
    List<SnippetEvent> events =
        shell.jshell().eval(type + " $value" + ++scratches + initializer + ";");
    Snippet snippet = events.get(0).snippet();
    try {
      shell.valueOf(events);
      Variable scratch = new Variable((VarSnippet) snippet, shell.fieldOf((VarSnippet) snippet));
      Typed computed = new Typed(scratch.type(), scratch.value());
      scratch.set(Array.get(Array.newInstance(scratch.field().getType(), 1), 0));
      return computed;
    } finally {
      shell.jshell().drop(snippet);
    }
  }

  /** Keeps the variable if its type stays the same, so that code which reads it sees the value. */
  void put(String name, Typed typed) {
    Variable old = byName.get(name);
    if (old != null && old.type().equals(typed.type())) {
      old.set(typed.value());
    } else {
      declare(name, typed);
    }
  }

  void remove(String name) {
    Variable old = byName.remove(name);
    if (old != null) {
      shell.jshell().drop(old.snippet());
    }
  }

  /** Gives back its value to any variable that JShell cleared, after a type in it changed. */
  void repair() {
    Set<Snippet.Status> gone = Set.of(Snippet.Status.OVERWRITTEN, Snippet.Status.DROPPED);
    byName.values().removeIf(v -> gone.contains(shell.jshell().status(v.snippet())));
    for (String name : names()) {
      Variable old = byName.get(name);
      if (old != null && !isInUse(old)) {
        declare(name, new Typed(old.type(), old.value()));
      }
    }
  }

  private boolean isInUse(Variable variable) {
    return shell.jshell().status(variable.snippet()) == Snippet.Status.VALID
        && shell.classOf(variable.snippet()).equals(variable.field().getDeclaringClass().getName());
  }

  private void declare(String name, Typed typed) {
    for (String type : List.of(typed.type(), "java.lang.Object")) {
      List<SnippetEvent> events = shell.jshell().eval(type + " " + name + ";");
      if (events.get(0).status() == Snippet.Status.VALID) {
        VarSnippet snippet = (VarSnippet) events.get(0).snippet();
        Variable variable = new Variable(snippet, shell.fieldOf(snippet));
        variable.set(typed.value());
        byName.put(name, variable);
        onDeclared.accept(events);
        return;
      }
    }
    throw new IllegalStateException("JShell cannot declare " + name);
  }
}
