package io.panelkit.formula;

import io.panelkit.base.Names;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One term of a model: a product of atoms. A term with a factor in it gives several columns. */
public record Term(List<Atom> atoms) {
  /**
   * One multiplicand.
   *
   * @param factor whether it was marked {@code i.}; text is a factor even when it was not
   * @param level the one level picked, as in {@code 2.race}
   * @param base the level to leave out, as in {@code ib1985.year}. It holds for every use of the
   *     factor in a model, so it does not tell atoms apart
   */
  public record Atom(
      Expression expression, boolean factor, @Nullable String level, @Nullable String base) {
    public Atom(Expression expression, boolean factor, @Nullable String level) {
      this(expression, factor, level, null);
    }

    public String name() {
      String marker =
          base == null ? "i." : base.matches("\\d+") ? "ib" + base + "." : "ib(" + base + ").";
      return (level != null ? level + "." : factor ? marker : "") + expression.name();
    }

    Atom shift(int lag, int differences) {
      return new Atom(expression.shift(lag, differences), factor, level, base);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Atom atom
          && expression.equals(atom.expression)
          && factor == atom.factor
          && Objects.equals(level, atom.level);
    }

    @Override
    public int hashCode() {
      return Objects.hash(expression, factor, level);
    }
  }

  public Term {
    atoms = List.copyOf(atoms);
  }

  /** The term that is this expression alone. */
  public static Term of(Expression expression) {
    return new Term(List.of(new Atom(expression, false, null)));
  }

  /** The dummies for this expression's values. */
  public static Term factor(Expression expression) {
    return new Term(List.of(new Atom(expression, true, null)));
  }

  public String name() {
    return atoms.stream().map(Atom::name).collect(Collectors.joining(":"));
  }

  /** The term as one expression, unless it is an interaction or a marked factor. */
  public Optional<Expression> plain() {
    Atom first = atoms.get(0);
    return atoms.size() == 1 && !first.factor()
        ? Optional.of(first.expression())
        : Optional.empty();
  }

  /** Every expression in the term, at any depth. */
  public Stream<Expression> flatten() {
    return atoms.stream().flatMap(atom -> atom.expression().flatten());
  }

  /** {@code a:b} is the same term as {@code b:a}. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Term term
        && atoms.containsAll(term.atoms)
        && term.atoms.containsAll(atoms);
  }

  @Override
  public int hashCode() {
    return atoms.size() == 1 ? atoms.get(0).hashCode() : Set.copyOf(atoms).hashCode();
  }

  /** The expressions that are multiplied. */
  public List<Expression> expressions() {
    return atoms.stream().map(Atom::expression).toList();
  }

  /** The dummies for each combination of this term's values. */
  public Term asFactors() {
    return new Term(atoms.stream().map(atom -> new Atom(atom.expression(), true, null)).toList());
  }

  /** Some terms' names, for a message. */
  public static String list(List<Term> terms) {
    return Names.list(terms.stream().map(Term::name).toList());
  }
}
