package io.panelkit.kernel.cell;

import java.util.List;
import java.util.function.IntUnaryOperator;

/** A statement that does not compile, and so has not run. */
public final class Rejection extends Exception {
  /** One of the compiler's complaints, with its key, such as {@code compiler.err.expected}. */
  public record Problem(String code, String message, int start, int end) {}

  private static final long serialVersionUID = 1L;

  private final String source;
  private final transient List<Problem> problems;

  Rejection(String source, List<Problem> problems) {
    super(problems.get(0).message());
    this.source = source;
    this.problems = problems;
  }

  Rejection(String source, String message) {
    this(source, List.of(new Problem("", message, source.length(), source.length())));
  }

  public String source() {
    return source;
  }

  /** At least one. */
  public List<Problem> problems() {
    return problems;
  }

  /** The same complaints about what the user wrote, of which a rewritten form was compiled. */
  Rejection about(String written, IntUnaryOperator place) {
    IntUnaryOperator within = at -> Math.max(0, Math.min(written.length(), place.applyAsInt(at)));
    return new Rejection(
        written,
        problems.stream()
            .map(
                p ->
                    new Problem(
                        p.code(),
                        p.message(),
                        within.applyAsInt(p.start()),
                        within.applyAsInt(p.end())))
            .toList());
  }
}
