package io.panelkit.kernel.slip;

import io.panelkit.kernel.help.Equivalent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/** Knows a line of Stata, R or Python by the manual's tables, and names our call for it. */
final class OtherLanguage {
  private static final String STATA = "Stata";
  private static final int MOST_ROWS = 12;
  private static final Pattern PREFIX =
      Pattern.compile("^(\\. |(qui\\w*|noi\\w*|cap\\w*|eststo(?=:)|xi(?=:)):? |by\\w* [^:]+: *)+");

  /** A word, and then anything but what would make it a name in Java. */
  private static final Pattern COMMAND =
      Pattern.compile("([a-z_]\\w*)(?:,.*|\\s+[^\\s=<.+*/;].*|;?)");

  private static final Pattern FUNCTION =
      Pattern.compile("(?:(?:var +)?[\\w.$]+ *(?:<-|=) *)?(?:\\w+::)?([\\w.]+) *\\(.*");
  private static final Pattern VARLIST =
      Pattern.compile("\\w+ +([\\w.]+) +([\\w. ]+?) *(?:,.*| (?:if|in) .*)?");
  private static final Pattern WORD = Pattern.compile("[\\w.]*\\w|\\|");

  private OtherLanguage() {}

  /** Advice on lines that do not compile. {@code isJava} knows the names that a cell can use. */
  static Optional<Advice> advice(String source, Predicate<String> isJava) {
    List<String> lines =
        source.lines().map(line -> PREFIX.matcher(line.strip()).replaceFirst("")).toList();
    List<Equivalent> rows = new ArrayList<>();
    String formula = "y ~ x";
    for (String line : lines) {
      List<Equivalent> found = rowsFor(line, isJava);
      rows.addAll(found);
      if (found.stream().anyMatch(OtherLanguage::isEstimator) && formula.equals("y ~ x")) {
        formula = formulaIn(line);
      }
    }
    if (!rows.isEmpty()) {
      return Optional.of(Advice.of(describe(rows, formula)));
    }
    return lines.stream()
        .filter(
            line -> line.matches("[a-z]\\w+( +[\\w.#]+)(( +[\\w.#]+)+(,.*| if .*)?|, *[a-z][^;]*)"))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .filter(word -> !SourceVersion.isKeyword(word) && !word.matches("var|record"))
        .findFirst()
        .map(
            word ->
                Advice.of(
                    "This looks like Stata, and a cell takes Java. The manual lists no call for %s. help(\"stata-and-r.md\") shows the commands that have one."
                        .formatted(word)));
  }

  /** Our call for a method of Python's tables and results, such as {@code head}. */
  static Optional<Advice> forMethod(String name) {
    return Optional.of(named(row -> isPythonMethod(row, name)))
        .filter(rows -> !rows.isEmpty())
        .map(rows -> Advice.of(describe(rows, "y ~ x")));
  }

  private static List<Equivalent> rowsFor(String line, Predicate<String> isJava) {
    Matcher command = COMMAND.matcher(line);
    Matcher function = FUNCTION.matcher(line);
    Set<String> words = wordsOf(line);
    if (command.matches() && !isJavaStatement(command.group(1), line, isJava)) {
      List<Equivalent> rows = best(commands(command.group(1), line), words);
      if (!rows.isEmpty()) {
        String options = line.replaceFirst(".*?(?=,| if |$)", "");
        return withOptions(rows, wordsOf(options));
      }
    }
    if (function.matches()
        && !isJavaStatement(function.group(1).split("\\.", -1)[0], line, isJava)) {
      String name = function.group(1);
      List<Equivalent> rows = named(row -> !isStata(row) && row.command().equals(name));
      if (rows.isEmpty() && name.contains(".")) {
        rows = named(row -> isPythonMethod(row, name.substring(name.lastIndexOf('.') + 1)));
      }
      return rows.isEmpty() ? rows : withOptions(best(rows, words), words);
    }
    return List.of();
  }

  private static boolean isJavaStatement(String word, String line, Predicate<String> isJava) {
    return switch (word) {
      case "import" -> line.matches("import +(static .*|.*(;|\\.\\*|\\.[A-Z]\\w*))");
      case "for" -> !line.matches("for *\\(?\\w+ in .*");
      default ->
          SourceVersion.isKeyword(word)
              || word.matches("var|record")
              || (isJava.test(word) && !line.matches("\\w+ +[\\w\"].*"));
    };
  }

  /** Stata's commands may be cut short. R has none that go without parentheses. */
  private static List<Equivalent> commands(String word, String line) {
    List<Equivalent> exact =
        named(
            row ->
                row.command().equals(word)
                    && (isStata(row)
                        || (row.language().equals("Python")
                            && row.theirs().startsWith(word + " "))));
    return !exact.isEmpty() || line.matches("\\w+;?")
        ? exact
        : named(row -> isStata(row) && row.command().startsWith(word)).stream().limit(1).toList();
  }

  /** The rows with most words in common with the line, and then with fewest others. */
  private static List<Equivalent> best(List<Equivalent> rows, Set<String> words) {
    Comparator<Equivalent> fit =
        Comparator.comparing((Equivalent row) -> shared(row, words))
            .thenComparing(row -> -lacking(row, words));
    return rows.stream()
        .max(fit)
        .map(top -> rows.stream().filter(row -> fit.compare(row, top) == 0).toList())
        .orElse(rows);
  }

  /** Adds the rows for options, such as {@code vce(cluster g)} and {@code model = "within"}. */
  private static List<Equivalent> withOptions(List<Equivalent> rows, Set<String> words) {
    Stream<Equivalent> options =
        named(row -> row.language().equals(rows.get(0).language())).stream()
            .filter(
                row ->
                    words.contains(row.command()) && !row.command().equals(rows.get(0).command()))
            .filter(
                row -> row.theirs().matches("\\w+(\\(| = ).*|if .*") && lacking(row, words) == 0);
    return Stream.concat(rows.stream(), options).toList();
  }

  private static long shared(Equivalent row, Set<String> words) {
    return arguments(row).filter(words::contains).count();
  }

  private static long lacking(Equivalent row, Set<String> words) {
    return arguments(row).filter(word -> !words.contains(word)).count();
  }

  /** The words after the command, less the single letters that stand for any name. */
  private static Stream<String> arguments(Equivalent row) {
    return wordsOf(row.theirs().replaceFirst("\\w+::", "")).stream()
        .filter(word -> !word.equals(row.command()) && !word.matches("\\w"));
  }

  private static String describe(List<Equivalent> found, String formula) {
    List<Equivalent> rows = Equivalent.distinct(found).stream().limit(MOST_ROWS).toList();
    int width = rows.stream().mapToInt(row -> plain(row.theirs()).length()).max().orElse(1);
    String languages =
        found.stream().map(Equivalent::language).distinct().collect(Collectors.joining(" or "));
    String table =
        rows.stream()
            .map(
                row ->
                    ("    %-" + width + "s   →   %s\n")
                        .formatted(plain(row.theirs()), plain(row.ours())))
            .collect(Collectors.joining());
    String names =
        (table.matches("(?s).*\\b[mp]\\..*") ? "Here p is a panel, Panel.of(data, unit, time)" : "")
            + (rows.stream().anyMatch(OtherLanguage::isEstimator)
                ? ", and m a model, p.model(\"" + formula + "\")"
                : "");
    return "This looks like %s, and a cell takes Java. The nearest in panelkit:\n\n%s\n%shelp(\"%s\") says more."
        .formatted(languages, table, names.isEmpty() ? "" : names + ". ", rows.get(0).command());
  }

  private static String formulaIn(String line) {
    Matcher varlist = VARLIST.matcher(line);
    if (varlist.matches()) {
      return varlist.group(1) + " ~ " + varlist.group(2).replaceAll(" +", " + ");
    }
    Matcher tilde = Pattern.compile("[(\"']([\\w.]+ *~[\\w .+*:]+)[,)\"']").matcher(line);
    return tilde.find() ? tilde.group(1).strip() : "y ~ x";
  }

  private static boolean isEstimator(Equivalent row) {
    return row.ours().startsWith("`m.");
  }

  private static boolean isStata(Equivalent row) {
    return row.language().equals(STATA);
  }

  private static boolean isPythonMethod(Equivalent row, String name) {
    return row.language().equals("Python") && row.command().endsWith("." + name);
  }

  private static List<Equivalent> named(Predicate<Equivalent> test) {
    return Equivalent.all().stream().filter(test).toList();
  }

  private static Set<String> wordsOf(String text) {
    return WORD.matcher(text).results().map(MatchResult::group).collect(Collectors.toSet());
  }

  private static String plain(String markdown) {
    return markdown.replace("`", "").replace("\\|", "|");
  }
}
