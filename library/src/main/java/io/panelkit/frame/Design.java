package io.panelkit.frame;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.formula.Term;
import io.panelkit.formula.Term.Atom;
import io.panelkit.numeric.Interrupts;
import io.panelkit.numeric.Products;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Expands terms into columns: dummies for factors, and products for interactions. */
public final class Design {
  private static final int MAX_COLUMNS = 5_000;

  private final Sample sample;
  private final List<Term> terms;

  /** One multiplicand of a column. */
  private record Piece(String name, String label, List<Atom> parts, Supplier<double[]> values) {}

  Design(Sample sample, List<Term> terms) {
    this.sample = sample;
    this.terms = terms;
  }

  /** Whether an atom gives dummies. Text does so unmarked, but a date gives one slope, as in R. */
  public static boolean isFactor(Frame frame, Atom atom) {
    return atom.factor() || (frame.isText(atom.expression()) && !frame.isDate(atom.expression()));
  }

  /** Refuses columns that would not fit in memory. */
  public static void refuseIfTooLarge(int rows, long columns, String what) {
    long megabytes = (rows * columns * Double.BYTES) >> 20;
    long available = Runtime.getRuntime().maxMemory() >> 20;
    if (megabytes > available * 0.6) {
      throw new PanelException(
          what
              + " would take "
              + megabytes
              + " MB ("
              + columns
              + " columns of "
              + rows
              + " rows), and Java has "
              + available
              + " MB in all. Use fewer terms, or absorb(…) for a factor with many levels.");
    }
  }

  /**
   * As in R, a factor loses its base level when the rest of its term is in the model too, since its
   * dummies would add up to that.
   */
  List<Variable> variables(boolean constant) {
    Set<Term> present = new HashSet<>(terms);
    boolean spanned = constant;
    Map<Term, List<List<Piece>>> pieces = new LinkedHashMap<>();
    double columns = 0;
    for (Term term : terms) {
      List<List<Piece>> choices = new ArrayList<>();
      double width = 1;
      for (Atom atom : term.atoms()) {
        List<Atom> rest = new ArrayList<>(term.atoms());
        rest.removeIf(atom::equals);
        List<Piece> choice =
            pieces(atom, rest.isEmpty() ? spanned : present.contains(new Term(rest)));
        spanned |= rest.isEmpty() && sample.isFactor(atom) && atom.level() == null;
        choices.add(choice);
        width *= choice.size();
      }
      columns += width;
      if (columns > MAX_COLUMNS) {
        throw new PanelException(
            "The term "
                + term.name()
                + " gives "
                + Names.number(width)
                + " columns, and a model can have "
                + MAX_COLUMNS
                + " in all. For a factor with many levels, use absorb(…) with within().");
      }
      pieces.put(term, choices);
    }
    refuseIfTooLarge(sample.rows(), (long) columns, "The model's dummies");
    Map<String, Variable> variables = new LinkedHashMap<>();
    pieces.forEach(
        (term, choices) ->
            multiply(choices)
                .forEach(
                    piece ->
                        add(
                            variables,
                            sample.variable(
                                piece.name(),
                                piece.label(),
                                term,
                                piece.values().get(),
                                piece.parts()))));
    return List.copyOf(variables.values());
  }

  private static void add(Map<String, Variable> variables, Variable variable) {
    Interrupts.check();
    Variable earlier = variables.putIfAbsent(variable.name(), variable);
    if (variable.name().equals(Formula.CONSTANT)
        || (earlier != null && !Arrays.equals(earlier.values(), variable.values()))) {
      throw new PanelException(
          "Two different regressors would both be named '"
              + variable.name()
              + "'. Rename the column, or copy it using with(name, expression).");
    }
  }

  private List<Piece> pieces(Atom atom, boolean withoutBase) {
    Expression expression = atom.expression();
    if (!sample.isFactor(atom)) {
      return List.of(
          new Piece(
              expression.name(),
              expression.name(),
              List.of(atom),
              () -> sample.values(expression)));
    }
    Optional<String> stray =
        atom.factor() ? Optional.empty() : new Evaluator(sample.frame()).strayWords(expression);
    if (stray.isPresent()) {
      throw new PanelException(
          stray.get() + " To use the column as categories, write i." + expression.name() + ".");
    }
    Factor factor = sample.factor(expression);
    if (atom.level() != null) {
      return List.of(dummy(expression, factor, sample.level(expression, atom.level())));
    }
    // A factor with one level keeps it, so that the estimator drops it by name.
    int base = withoutBase && factor.levels() > 1 ? base(expression, factor) : -1;
    if (base >= 0) {
      sample.noteBase(factor.level().apply(base) + "." + expression.name(), expression.name());
    }
    return IntStream.range(0, factor.levels())
        .filter(code -> code != base)
        .mapToObj(code -> dummy(expression, factor, code))
        .toList();
  }

  /** The level that any term names as a factor's base, or else its first. */
  private int base(Expression expression, Factor factor) {
    List<String> named =
        terms.stream()
            .flatMap(term -> term.atoms().stream())
            .filter(atom -> atom.expression().equals(expression))
            .flatMap(atom -> Stream.ofNullable(atom.base()))
            .distinct()
            .toList();
    if (named.size() > 1) {
      throw PanelException.of(
          "%s is given the base levels %s. Keep one.", expression.name(), Names.list(named));
    }
    return named.isEmpty()
        ? 0
        : switch (named.get(0)) {
          case "first" -> 0;
          case "last" -> factor.levels() - 1;
          case "freq" -> {
            Partition levels = Partition.of("", factor);
            yield IntStream.range(0, factor.levels())
                .reduce((a, b) -> levels.size(b) > levels.size(a) ? b : a)
                .orElseThrow();
          }
          default -> sample.level(expression, named.get(0));
        };
  }

  private static Piece dummy(Expression expression, Factor factor, int code) {
    String suffix = "." + expression.name();
    return new Piece(
        factor.level().apply(code) + suffix,
        factor.label().apply(code) + suffix,
        List.of(new Atom(expression, true, factor.level().apply(code))),
        () -> {
          int[] codes = factor.codes();
          double[] dummy = new double[codes.length];
          for (int row = 0; row < codes.length; row++) {
            dummy[row] = codes[row] == code ? 1 : 0;
          }
          return dummy;
        });
  }

  private static List<Piece> multiply(List<List<Piece>> choices) {
    List<Piece> products = choices.get(0);
    for (List<Piece> next : choices.subList(1, choices.size())) {
      products =
          products.stream()
              .flatMap(
                  a ->
                      next.stream()
                          .map(
                              b ->
                                  new Piece(
                                      a.name() + ":" + b.name(),
                                      a.label() + ":" + b.label(),
                                      Stream.concat(a.parts().stream(), b.parts().stream())
                                          .toList(),
                                      () -> Products.product(a.values().get(), b.values().get()))))
              .toList();
    }
    return products;
  }
}
