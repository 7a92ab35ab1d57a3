package io.panelkit.kernel.help;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A command of another language and our call for it, which is Markdown. They come from every table
 * of the manual that has a column headed Stata, R or Python, with or without "In".
 */
public record Equivalent(String language, String theirs, String ours) {
  private static final List<String> LANGUAGES = List.of("Stata", "R", "Python");
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");
  private static final Pattern HEAD = Pattern.compile("(?:\\w+::|by\\w* \\w+: )?([\\w.]*\\w)");

  /** The tables that are meant for comparison come first, as their calls are written in full. */
  private static final List<Equivalent> ALL =
      Stream.of(true, false)
          .flatMap(
              full ->
                  Manual.SECTIONS.stream()
                      .flatMap(section -> section.rows().stream())
                      .filter(row -> row.header().contains("panelkit") == full))
          .flatMap(Equivalent::in)
          .toList();

  public static List<Equivalent> all() {
    return ALL;
  }

  /** Their command's name, as {@code feols} in {@code fixest::feols(y ~ x)}. */
  public String command() {
    Matcher head = HEAD.matcher(theirs);
    return head.lookingAt() ? head.group(1) : "";
  }

  /** Whether our call starts from a model, which the manual calls {@code m}. */
  public boolean isEstimator() {
    return ours.startsWith("`m.");
  }

  /** The entries, less those whose command an earlier table has given already. */
  public static List<Equivalent> distinct(List<Equivalent> found) {
    Map<String, Equivalent> byCommand = new LinkedHashMap<>();
    found.forEach(row -> byCommand.putIfAbsent(row.theirs, row));
    return List.copyOf(byCommand.values());
  }

  private static Stream<Equivalent> in(Section.Row row) {
    List<String> header = row.header().stream().map(name -> name.replaceFirst("^In ", "")).toList();
    int ours = Math.max(header.indexOf("panelkit"), LANGUAGES.contains(header.get(0)) ? 1 : 0);
    if (ours >= header.size() || !row.cells().get(ours).contains("`")) {
      return Stream.empty();
    }
    return IntStream.range(0, header.size())
        .filter(column -> LANGUAGES.contains(header.get(column)))
        .boxed()
        .flatMap(
            column ->
                CODE.matcher(row.cells().get(column))
                    .results()
                    .map(
                        code ->
                            new Equivalent(
                                header.get(column), code.group(1), row.cells().get(ours))));
  }
}
