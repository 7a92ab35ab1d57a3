package io.panelkit.estimate.mixed;

import io.panelkit.base.Covariance;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Sample;
import io.panelkit.frame.Variable;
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
record RandomLevel(RandomTerm term, Grouping groups, List<String> names, OrthogonalDesign basis) {
  private static final int MOST_PARAMETERS = 55;

  /** The levels of a model, in the user's order. Ones that cannot be told apart are refused. */
  static List<RandomLevel> all(MixedSpec spec, Sample sample) {
    List<RandomLevel> levels = new ArrayList<>();
    for (RandomTerm term : spec.terms()) {
      Formula columns =
          new Formula(spec.model().formula().outcome(), term.slopes(), term.intercept());
      List<Variable> variables = FixedPart.variables(sample, columns);
      RandomLevel level =
          new RandomLevel(
              term,
              Grouping.of(sample, term.group()),
              variables.stream().map(Variable::name).toList(),
              new OrthogonalDesign(variables.stream().map(Variable::values).toList()));
      level.checkGroups();
      level.checkColumns();
      levels.forEach(level::checkDiffersFrom);
      levels.add(level);
    }
    return levels;
  }

  /** The number of effects of one group. */
  int width() {
    return names.size();
  }

  double[] column(int effect) {
    return basis.columns().get(effect);
  }

  /** With one effect, every structure is the same. */
  Covariance covariance() {
    return width() == 1 ? Covariance.INDEPENDENT : term.covariance();
  }

  int parameters() {
    return switch (covariance()) {
      case UNSTRUCTURED -> width() * (width() + 1) / 2;
      case INDEPENDENT -> width();
      case EXCHANGEABLE -> 2;
      case IDENTITY -> 1;
    };
  }

  private void checkGroups() {
    if (groups.levels < 2) {
      throw new PanelException(
          "The sample has one value of "
              + groups.name
              + ", "
              + groups.label(0)
              + ", and a variance over groups needs two or more. Leave this level out.");
    }
    if (term.intercept() && groups.levels == groups.codes.length) {
      throw new PanelException(
          "Each value of "
              + groups.name
              + " has a single row, so its random intercept cannot be told from the residual."
              + " Group by a column that rows share.");
    }
  }

  private void checkColumns() {
    if (names.isEmpty() || basis.size() < width()) {
      List<String> redundant =
          IntStream.range(0, width())
              .filter(j -> !basis.kept().contains(j))
              .mapToObj(names::get)
              .toList();
      throw new PanelException(
          "A random slope by "
              + groups.name
              + " is constant in the sample, or collinear with the others: "
              + (names.isEmpty() ? term.slopes().get(0).name() : Names.list(redundant))
              + ". Remove it from slopes(…).");
    }
    if (parameters() > MOST_PARAMETERS) {
      throw new PanelException(
          "The "
              + width()
              + " random effects by "
              + groups.name
              + " need "
              + parameters()
              + " variance parameters, and a level can have "
              + MOST_PARAMETERS
              + ". Use fewer slopes, or a simpler covariance(…).");
    }
  }

  private void checkDiffersFrom(RandomLevel other) {
    Optional<String> shared = names.stream().filter(other.names::contains).findFirst();
    if (shared.isPresent()
        && groups.levels == other.groups.levels
        && groups.isNestedIn(other.groups)) {
      throw new PanelException(
          (groups.name.equals(other.groups.name)
                  ? groups.name + " is named twice"
                  : groups.name + " and " + other.groups.name + " form the same groups")
              + ", each time with a random "
              + (shared.get().equals(Formula.CONSTANT) ? "intercept" : "slope on " + shared.get())
              + ", and the two variances cannot be told apart. Keep one; slopes(…) includes an"
              + " intercept unless noIntercept() follows it.");
    }
  }
}
