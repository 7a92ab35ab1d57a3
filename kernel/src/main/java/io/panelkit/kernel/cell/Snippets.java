package io.panelkit.kernel.cell;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.concurrent.ExecutionException;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.SPIResolutionException;
import org.jspecify.annotations.Nullable;

/** Runs JShell's compiled snippets, keeping each one's value or failure whole. */
final class Snippets extends DirectExecutionControl {
  private final CellThreads threads;
  private volatile @Nullable Object value;
  private volatile @Nullable Throwable failure;

  Snippets(CellThreads threads) {
    this.threads = threads;
  }

  /** A class that JShell has compiled. */
  Class<?> loaded(String name) throws ClassNotFoundException {
    return findClass(name);
  }

  @Override
  protected String invoke(Method snippet) throws Exception {
    // Unlike reflection, a handle wraps nothing round an error, which needs memory.
    MethodHandle code = MethodHandles.publicLookup().unreflect(snippet);
    try {
      value = threads.call(() -> code.invoke());
      forgetBareValue(snippet.getDeclaringClass());
      return "the value";
    } catch (ExecutionException e) {
      if (e.getCause() instanceof SPIResolutionException unresolved) {
        throw new ResolutionException(unresolved.id(), unresolved.getStackTrace());
      }
      failure = e.getCause();
    } catch (RuntimeException | IllegalAccessException | Error e) {
      // JShell would swallow these, and the cell would seem to have run.
      failure = e;
    }
    throw new UserException("", "See takeFailure", new StackTraceElement[0]);
  }

  /** The last snippet's value. JShell passes on only its text. */
  @Nullable Object takeValue() {
    Object taken = value;
    value = null;
    return taken;
  }

  /** What the last failed snippet threw. JShell passes on a copy, without its class or cause. */
  @Nullable Throwable takeFailure() {
    Throwable taken = failure;
    failure = null;
    return taken;
  }

  /** JShell keeps a bare expression's value for ever, in a field such as $12. */
  private static void forgetBareValue(Class<?> wrapper) throws IllegalAccessException {
    for (Field field : wrapper.getFields()) {
      if (field.getName().matches("\\$\\d+") && !field.getType().isPrimitive()) {
        field.setAccessible(true);
        field.set(null, null);
      }
    }
  }
}
