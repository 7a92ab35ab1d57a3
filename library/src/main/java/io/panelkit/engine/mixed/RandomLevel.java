package io.panelkit.engine.mixed;

import io.panelkit.base.Covariance;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.engine.leastsquares.FixedPart;
import io.panelkit.engine.leastsquares.OrthogonalDesign;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Partition;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
import io.panelkit.spec.MixedSpec;
import io.panelkit.spec.RandomTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A random term on a sample.
 *
 * @param names the effects of one group, with {@code _cons} first
 * @param basis the columns of Z, made orthogonal
 */
public record RandomLevel(
    RandomTerm term, Partition groups, List<String> names, OrthogonalDesign basis) {
  private static final int MOST_PARAMETERS = 55;

  /** The levels of a model, in the user's order. Ones that cannot be told apart are refused. */
  public static List<RandomLevel> all(MixedSpec spec, Sample sample) {
    List<RandomLevel> levels = new ArrayList<>();
    for (RandomTerm term : spec.terms()) {
      Formula columns =
          new Formula(spec.model().formula().outcome(), term.slopes(), term.intercept());
      List<Variable> variables = FixedPart.variables(sample, columns);
      RandomLevel level =
          new RandomLevel(
              term,
              Partition.of(sample, term.group()),
              variables.stream().map(Variable::name).toList(),
              OrthogonalDesign.of(variables));
      level.checkGroups();
      level.checkColumns();
      levels.forEach(level::checkDiffersFrom);
      levels.add(level);
    }
    return levels;
  }

  /** The number of effects of one group. */
  public int width() {
    return names.size();
  }

  public double[] column(int effect) {
    return basis.columns().get(effect);
  }

  /** With one effect, every structure is the same. */
  public Covariance covariance() {
    return width() == 1 ? Covariance.INDEPENDENT : term.covariance();
  }

  public int parameters() {
    return switch (covariance()) {
      case UNSTRUCTURED -> width() * (width() + 1) / 2;
      case INDEPENDENT -> width();
      case EXCHANGEABLE -> 2;
      case IDENTITY -> 1;
    };
  }

  private void checkGroups() {
    if (groups.count() < 2) {
      throw PanelException.of(
          "The sample has one value of %s, %s, and a variance over groups needs two or more. Leave"
              + " this level out.",
          groups.name(), groups.label(0));
    }
    if (term.intercept() && groups.count() == groups.codes().length) {
      throw PanelException.of(
          "Each value of %s has a single row, so its random intercept cannot be told from the"
              + " residual. Group by a column that rows share.",
          groups.name());
    }
  }

  private void checkColumns() {
    if (names.isEmpty() || basis.size() < width()) {
      List<String> redundant =
          IntStream.range(0, width())
              .filter(j -> !basis.kept().contains(j))
              .mapToObj(names::get)
              .toList();
      throw PanelException.of(
          "A random slope by %s is constant in the sample, or collinear with the others: %s. Remove"
              + " it from slopes(…).",
          groups.name(), names.isEmpty() ? term.slopes().get(0).name() : Names.list(redundant));
    }
    if (parameters() > MOST_PARAMETERS) {
      throw PanelException.of(
          "The %s random effects by %s need %s variance parameters, and a level can have %s. Use"
              + " fewer slopes, or a simpler covariance(…).",
          width(), groups.name(), parameters(), MOST_PARAMETERS);
    }
  }

  private void checkDiffersFrom(RandomLevel other) {
    Optional<String> shared = names.stream().filter(other.names::contains).findFirst();
    if (shared.isPresent()
        && groups.count() == other.groups.count()
        && groups.isNestedIn(other.groups)) {
      throw PanelException.of(
          "%s, each time with a random %s, and the two variances cannot be told apart. Keep one;"
              + " slopes(…) includes an intercept unless noIntercept() follows it.",
          groups.name().equals(other.groups.name())
              ? groups.name() + " is named twice"
              : groups.name() + " and " + other.groups.name() + " form the same groups",
          shared.get().equals(Formula.CONSTANT) ? "intercept" : "slope on " + shared.get());
    }
  }
}
