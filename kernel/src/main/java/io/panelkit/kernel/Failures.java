package io.panelkit.kernel;

import io.panelkit.base.PanelException;
import io.panelkit.kernel.protocol.Failure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** Words what a cell threw, for a reader who is not a Java programmer. */
final class Failures {
  private static final int MAX_FRAMES = 10;
  private static final int MAX_CAUSES = 5;

  private Failures() {}

  static Failure describe(Throwable thrown) {
    String name = thrown.getClass().getSimpleName();
    return new Failure(
        name.isEmpty() ? thrown.getClass().getName() : name,
        Objects.requireNonNullElse(thrown.getMessage(), thrown.toString()),
        lines(thrown));
  }

  private static List<String> lines(Throwable thrown) {
    if ((thrown instanceof PanelException || thrown instanceof CancellationException)
        && thrown.getMessage() != null) {
      return thrown.getMessage().lines().toList();
    }
    if (thrown instanceof OutOfMemoryError) {
      return List.of(
          thrown.toString(),
          "The cell needed more than the kernel's "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB. Free large variables, as in `data = null;`, or restart the kernel.");
    }
    List<String> lines = new ArrayList<>();
    Throwable cause = thrown;
    for (int depth = 0; cause != null && depth <= MAX_CAUSES; depth++) {
      lines.add((depth == 0 ? "" : "Caused by: ") + cause);
      frames(cause).forEach(lines::add);
      cause = cause.getCause();
    }
    return lines;
  }

  /** The calls made from the cell, innermost first. */
  private static Stream<String> frames(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .takeWhile(frame -> !frame.getMethodName().equals("do_it$"))
        .takeWhile(frame -> !frame.getClassName().startsWith(Failures.class.getPackageName()))
        .limit(MAX_FRAMES)
        .map(
            frame ->
                "    at "
                    + (frame.getClassName().startsWith("REPL.")
                        ? frame.getMethodName() + " (in a cell)"
                        : frame));
  }
}
