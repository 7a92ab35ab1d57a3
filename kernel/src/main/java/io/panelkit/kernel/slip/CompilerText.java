package io.panelkit.kernel.slip;

import io.panelkit.kernel.cell.Rejection;
import java.util.ArrayList;
import java.util.List;

/** The compiler's own words, each under the line that it is about. */
final class CompilerText {
  /** Later complaints mostly follow from the first. */
  private static final int MOST_PROBLEMS = 2;

  private CompilerText() {}

  /** The lines to show. They have no colour, so that they suit any theme. */
  static List<String> of(Rejection rejection) {
    String source = rejection.source().stripTrailing();
    List<String> lines = new ArrayList<>();
    for (Rejection.Problem problem : rejection.problems().stream().limit(MOST_PROBLEMS).toList()) {
      int start = Math.min(problem.start(), source.length());
      int from = source.lastIndexOf('\n', start - 1) + 1;
      String line = source.substring(from).lines().findFirst().orElse("");
      int marked = Math.max(1, Math.min(problem.end(), from + line.length()) - start);
      lines.add("    " + line.replace('\t', ' '));
      lines.add("    " + " ".repeat(start - from) + "^".repeat(marked));
      problem
          .message()
          .lines()
          .filter(words -> !words.strip().equals("location: class"))
          .forEach(words -> lines.add("    " + words));
    }
    return lines;
  }
}
