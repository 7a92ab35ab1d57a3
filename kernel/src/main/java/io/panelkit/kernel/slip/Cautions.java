package io.panelkit.kernel.slip;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import io.panelkit.kernel.cell.Cells;
import io.panelkit.kernel.help.Api;
import io.panelkit.kernel.syntax.Statement;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Notes on valid Java that does not do what a user of Stata, R or Python expects. */
public final class Cautions {
  private final Cells cells;
  private final Statement statement;
  private final String source;
  private final Set<String> notes = new LinkedHashSet<>();

  private Cautions(Cells cells, Statement statement) {
    this.cells = cells;
    this.statement = statement;
    source = statement.source();
  }

  /** The notes on a statement that is about to run. */
  public static List<String> about(Cells cells, Statement statement) {
    Cautions cautions = new Cautions(cells, statement);
    cautions.mend(Spelling::path);
    statement.trees().forEach(cautions::examine);
    return List.copyOf(cautions.notes);
  }

  private void examine(Tree whole) {
    if (whole instanceof BinaryTree) {
      mend(Spelling::arrow);
    }
    if (whole instanceof MethodInvocationTree && source.strip().endsWith(";")) {
      discarded(whole);
    }
    // The flag says whether a number here is a result, in which a lost fraction would matter.
    new TreeScanner<@Nullable Void, Boolean>() {
      @Override
      public @Nullable Void scan(Tree tree, Boolean isResult) {
        if (tree != null) {
          check(tree, isResult);
          super.scan(tree, isResult && passesResult(tree));
        }
        return null;
      }
    }.scan(whole, true);
  }

  private void check(Tree tree, boolean isResult) {
    if (tree instanceof BinaryTree operation) {
      switch (tree.getKind()) {
        case XOR -> power(operation);
        case DIVIDE -> division(operation, isResult);
        case EQUAL_TO, NOT_EQUAL_TO -> sameText(operation);
        default -> {}
      }
    } else if (tree instanceof CompoundAssignmentTree update) {
      truncation(update);
    } else if (tree instanceof LiteralTree literal
        && literal.getValue() instanceof Integer value
        && value > 7
        && statement.text(tree).matches("0\\d+")) {
      notes.add(
          "Java reads %s in base 8, as %d. Leave out the zero."
              .formatted(statement.text(tree), value));
    }
  }

  private static boolean passesResult(Tree tree) {
    if (tree instanceof VariableTree variable) {
      return !String.valueOf(variable.getType()).matches("int|long");
    } else if (tree instanceof MethodInvocationTree call) {
      return call.getMethodSelect()
          .toString()
          .matches("display|Math\\..*|System\\.out\\..*|List\\.of");
    }
    return tree instanceof BinaryTree
        || tree instanceof UnaryTree
        || tree instanceof ParenthesizedTree
        || tree instanceof AssignmentTree;
  }

  private void power(BinaryTree xor) {
    String text = statement.text(xor);
    boolean meant = text.matches("(?s).*(0[xXbB]|<<|>>|[&|<>!]|==|true|false).*");
    if (!meant && !typeOf(text).equals("boolean")) {
      mend(Spelling::power);
    }
  }

  private void division(BinaryTree division, boolean isResult) {
    String text = statement.text(division);
    Optional<Long> top = whole(division.getLeftOperand(), isResult);
    Optional<Long> bottom = whole(division.getRightOperand(), isResult);
    String outcome;
    if (top.isPresent() && bottom.isPresent()) {
      if (bottom.get() == 0 || top.get() % bottom.get() == 0) {
        return;
      }
      outcome = text + " is " + top.get() / bottom.get();
    } else if (isResult && typeOf(text).matches("int|long")) {
      outcome = text + " has no fraction";
    } else {
      return;
    }
    String left = statement.text(division.getLeftOperand());
    int start = statement.start(division);
    add(
        Advice.replacing(
            outcome + ", as Java drops the remainder when it divides whole numbers. To keep it:",
            source,
            start,
            start + left.length(),
            left.matches("\\d+") ? left + ".0" : "1.0 * " + left));
  }

  /** The value of a literal; or of a variable, where no local one can hide it. */
  private Optional<Long> whole(ExpressionTree tree, boolean readsVariables) {
    Optional<Object> value =
        tree instanceof LiteralTree literal
            ? Optional.ofNullable(literal.getValue())
            : tree instanceof IdentifierTree && readsVariables
                ? cells.variables().value(tree.toString())
                : Optional.empty();
    return value
        .filter(v -> v instanceof Integer || v instanceof Long)
        .map(v -> ((Number) v).longValue());
  }

  /** Java lets {@code total += 0.5} cut the sum to a whole number, but not {@code total = …}. */
  private void truncation(CompoundAssignmentTree update) {
    String name = update.getVariable().toString();
    if (whole(update.getVariable(), true).isEmpty()) {
      return;
    }
    String plain =
        source.substring(0, statement.start(update))
            + "%1$s = %1$s + (%2$s)".formatted(name, statement.text(update.getExpression()))
            + source.substring(statement.end(update));
    if (update.getKind() == Tree.Kind.DIVIDE_ASSIGNMENT
        || (whole(update.getExpression(), false).isEmpty()
            && cells.check(plain).stream()
                .anyMatch(
                    p -> p.message().matches("(?s).*lossy conversion from (double|float).*")))) {
      notes.add(
          "%1$s holds a whole number, so %2$s drops the fraction. Declare it as double %1$s."
              .formatted(name, statement.text(update)));
    }
  }

  private void sameText(BinaryTree comparison) {
    if (comparison.getLeftOperand().getKind() == Tree.Kind.STRING_LITERAL
        || comparison.getRightOperand().getKind() == Tree.Kind.STRING_LITERAL) {
      notes.add("In Java, == can be false for two equal texts. Compare them with a.equals(b).");
    }
  }

  /** A chain of options whose result is not kept, as {@code p.with("x", "1");}. */
  private void discarded(Tree chain) {
    Tree root = chain;
    Set<String> calls = new LinkedHashSet<>();
    while (root instanceof MethodInvocationTree call
        && call.getMethodSelect() instanceof MemberSelectTree select) {
      calls.add(select.getIdentifier().toString());
      root = select.getExpression();
    }
    String name = root.toString();
    Optional<Class<?>> type = cells.variables().value(name).<Class<?>>map(Object::getClass);
    if (type.filter(t -> t.getPackageName().startsWith("io.panelkit")).isPresent()
        && calls.stream()
            .allMatch(
                call ->
                    Api.methodsOf(type.get(), call).stream()
                        .anyMatch(m -> m.getReturnType() == type.get()))) {
      int start = statement.start(chain);
      add(
          Advice.replacing(
              "This makes a new "
                  + type.get().getSimpleName()
                  + ", and leaves "
                  + name
                  + " as it was. To keep the change:",
              source,
              start,
              start,
              name + " = "));
    }
  }

  private String typeOf(String expression) {
    return String.valueOf(
        cells.getShell().sourceCodeAnalysis().analyzeType(expression, expression.length()));
  }

  private void mend(Spelling.Mend mend) {
    Spelling.mend(source, List.of(mend)).ifPresent(this::add);
  }

  private void add(Advice advice) {
    notes.add(advice.shownFor(source));
  }
}
