package io.panelkit.kernel.syntax;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.EmptyStatementTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One statement, expression or declaration of a cell, with its syntax trees. */
public final class Statement {
  private final String source;
  private final ParsedFile file;
  private final int offset;
  private final List<? extends Tree> trees;

  private Statement(String source, ParsedFile file, int offset, List<? extends Tree> trees) {
    this.source = source;
    this.file = file;
    this.offset = offset;
    this.trees = trees;
  }

  /** Empty for an import, and for what is not Java. */
  public static Optional<Statement> parse(String source) {
    String code = bare(source);
    return within(source, "class C {{", code, ";}}", Statement::statements)
        .or(() -> within(source, "class C { Object o =", code, ";}", Statement::initializer))
        .or(() -> within(source, "class C {", code, "}", List::of));
  }

  public String source() {
    return source;
  }

  /** One tree, or one for each variable of {@code int a = 1, b = 2}. */
  public List<? extends Tree> trees() {
    return trees;
  }

  public int start(Tree tree) {
    return file.start(tree) - offset;
  }

  public int end(Tree tree) {
    return file.end(tree) - offset;
  }

  public String text(Tree tree) {
    return source.substring(start(tree), end(tree));
  }

  /** The source without its last semicolon, and with blanks for modifiers that JShell ignores. */
  private static String bare(String source) {
    List<Token> tokens = Token.of(source);
    StringBuilder code = new StringBuilder(source);
    Token last = Token.at(tokens, tokens.size() - 1);
    code.setLength(last.is(";") ? last.start() : last.end());
    tokens.stream()
        .takeWhile(t -> t.is("public", "protected", "private", "static", "final", "volatile"))
        .forEach(t -> code.replace(t.start(), t.end(), " ".repeat(t.text().length())));
    return code.toString();
  }

  private static Optional<Statement> within(
      String source,
      String before,
      String code,
      String after,
      Function<Tree, List<? extends Tree>> inside) {
    ParsedFile file = ParsedFile.of(before + code + after);
    if (!file.isValid()) {
      return Optional.empty();
    }
    List<? extends Tree> members = ((ClassTree) file.unit().getTypeDecls().get(0)).getMembers();
    return members.size() == 1
        ? Optional.of(new Statement(source, file, before.length(), inside.apply(members.get(0))))
        : Optional.empty();
  }

  private static List<? extends Tree> statements(Tree block) {
    return ((BlockTree) block)
        .getStatements().stream()
            .filter(tree -> !(tree instanceof EmptyStatementTree))
            .map(tree -> tree instanceof ExpressionStatementTree e ? e.getExpression() : tree)
            .toList();
  }

  private static List<? extends Tree> initializer(Tree field) {
    return List.of(((VariableTree) field).getInitializer());
  }
}
