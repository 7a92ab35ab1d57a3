package io.panelkit.kernel;

import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicBoolean;
import jdk.jshell.SourceCodeAnalysis;

/**
 * JShell's index of every class in the JDK and the jar, from which Tab completes the names of
 * packages. Building it takes a core, so it waits until the kernel has rehearsed, or Tab is
 * pressed.
 */
final class ClassIndex {
  private final SourceCodeAnalysis first;
  private final AtomicBoolean resumed = new AtomicBoolean();

  /** One thread indexes for every JShell in turn, so holding up the first holds up them all. */
  ClassIndex(SourceCodeAnalysis first) {
    this.first = first;
    call("suspendIndexing");
  }

  void resume() {
    if (!resumed.getAndSet(true)) {
      call("resumeIndexing");
    }
  }

  /** The jar's manifest opens JShell's package for this. */
  private void call(String name) {
    try {
      Method method = first.getClass().getMethod(name);
      method.setAccessible(true);
      method.invoke(first);
    } catch (ReflectiveOperationException | InaccessibleObjectException ignored) {
      // Another JShell indexes at once, which only costs time.
    }
  }
}
