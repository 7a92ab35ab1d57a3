package io.panelkit.engine.leastsquares;

import io.panelkit.base.Option;
import io.panelkit.covariance.Influence;
import io.panelkit.covariance.Scores;
import io.panelkit.covariance.Variance;
import io.panelkit.frame.Partition;
import io.panelkit.numeric.GroupSums;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.numeric.Scratch;
import io.panelkit.numeric.SmallMatrices;
import io.panelkit.numeric.StreamingQr;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The scores z·e of a regression, in the orthonormal basis of its instruments. */
final class RegressionScores implements Scores {
  private final LinearProblem problem;
  private final Solution solution;
  private final Regression regression;
  private final UnitRows layout;
  private final List<Series> columns;
  private final int size;

  /** {@code regression} is the solution's own, or one of its first stages. */
  RegressionScores(LinearProblem problem, Solution solution, Regression regression) {
    this.problem = problem;
    this.solution = solution;
    this.regression = regression;
    this.layout = regression.equation.layout();
    this.size = regression.instruments.size();
    this.columns =
        Stream.of(
                regression.instruments,
                regression.regressors,
                List.of(regression.equation.outcome()))
            .flatMap(List::stream)
            .distinct()
            .toList();
  }

  Influence influence() {
    return Influence.of(problem.estimator().call(), problem.sample(), this::classical).with(this);
  }

  @Override
  public List<Partition> tied() {
    boolean keepsPeriods = problem.estimator().options().contains(Option.BY_PERIOD);
    return keepsPeriods ? List.of() : List.of(Partition.units(problem.sample()));
  }

  @Override
  public Optional<Partition> robustClusters() {
    return solution.robustByRow ? Optional.empty() : Optional.of(Partition.units(problem.sample()));
  }

  @Override
  public int[] sizes(Partition groups) {
    int[] sizes = new int[groups.count()];
    if (groups.isUnits()) {
      Arrays.setAll(sizes, layout::size);
    } else {
      int[] codes = groups.codes();
      IntStream.range(0, layout.rows()).forEach(row -> sizes[codes[layout.origin(row)]]++);
    }
    return sizes;
  }

  @Override
  public double[][] squares(Partition groups) {
    if (groups.count() == problem.sample().rows()) {
      return byRow();
    }
    if (groups.isUnits()) {
      return byUnit();
    }
    double[][] sums = sums(groups);
    return Products.cross(sums, sums, 0, groups.count());
  }

  @Override
  public double[][] sums(Partition groups) {
    int[] codes = groups.codes();
    double[][] sums = new double[size][groups.count()];
    scan(
        0,
        layout.rows(),
        (block, first, rows, units) -> {
          for (int j = 0; j < size; j++) {
            for (int r = 0; r < rows; r++) {
              sums[j][codes[layout.origin(first + r)]] += block[j][r];
            }
          }
        });
    regression.instrumentBasis.whiten(sums, groups.count());
    return sums;
  }

  @Override
  public double[][] sandwich(double[][] middle) {
    return SmallMatrices.sandwich(regression.basis.vectors(), middle);
  }

  /** G/(G − 1) × (N − 1)/(N − K). */
  @Override
  public IntToDoubleFunction factor(List<Partition> ways) {
    if (isUncorrected()) {
      return clusters -> ways.isEmpty() ? (double) layout.rows() / solution.rowsNetOfEffects() : 1;
    }
    IntToDoubleFunction usual = usualFactor(ways);
    int fewest = ways.stream().mapToInt(Partition::count).min().orElse(Integer.MAX_VALUE);
    return problem.model().follows(Option.FEWEST_CLUSTERS)
        ? clusters -> usual.applyAsDouble(Math.min(clusters, fewest))
        : usual;
  }

  private IntToDoubleFunction usualFactor(List<Partition> ways) {
    int effects =
        solution
            .fixedEffects()
            .map(swept -> swept.counted(Partition.units(problem.sample()), ways))
            .orElse(0);
    int rows = layout.rows();
    return clusters ->
        clusters / (clusters - 1.0) * (rows - 1) / (rows - regression.rank() - effects);
  }

  @Override
  public String correction() {
    return isUncorrected()
        ? "with no small-sample factor"
        : problem.model().follows(Option.FEWEST_CLUSTERS)
            ? "with the small-sample factor of the fewest clusters"
            : "with Stata's small-sample factor";
  }

  @Override
  public double df(int clusters) {
    return isLargeSample() ? Variance.LARGE_SAMPLE : clusters - 1;
  }

  /** A first stage is judged by its F, whatever the second uses. */
  private boolean isLargeSample() {
    return solution.largeSample && regression.equals(solution.regression);
  }

  private boolean isUncorrected() {
    return solution.uncorrected && isLargeSample();
  }

  private Variance classical() {
    int df = layout.rows() - regression.rank() - solution.absorbed();
    double[][] own = solution.classical;
    return new Variance(
        own != null
            ? own
            : SmallMatrices.diagonal(
                regression.rank(),
                regression.residualSquares()
                    / (isUncorrected() ? solution.rowsNetOfEffects() : df)),
        isLargeSample() ? Variance.LARGE_SAMPLE : df,
        solution.classicalAccount);
  }

  private double[][] byRow() {
    return summed(
        layout.rows(),
        32 * UnitRows.BLOCK,
        (from, to) -> {
          double[][] total = new double[size][size];
          scan(from, to, (block, first, rows, units) -> addSquares(block, rows, total));
          return total;
        });
  }

  private double[][] byUnit() {
    Scratch scratch = new Scratch(size);
    return summed(
        layout.units(),
        layout.unitGrain(),
        (from, to) -> {
          // Chunks differ in size by one unit, and so mostly round up to the same length.
          double[][] sums = scratch.zeros((to - from) | 63);
          scanWithResiduals(
              layout.starts[from],
              layout.starts[to],
              (block, first, rows, units) -> addByUnit(block, first, rows, units, from, sums));
          double[][] total = new double[size][size];
          addSquares(sums, to - from, total);
          return total;
        });
  }

  private void addByUnit(
      double[][] block, int first, int rows, int[] units, int firstUnit, double[][] sums) {
    int count = units[rows - 1] - units[0] + 1;
    int[] starts = new int[count + 1];
    for (int u = 1; u < count; u++) {
      starts[u] = layout.starts[units[0] + u] - first;
    }
    starts[count] = rows;
    GroupSums.add(
        Arrays.copyOf(block, size),
        block[block.length - 1],
        starts,
        0,
        count,
        sums,
        units[0] - firstUnit);
  }

  private void addSquares(double[][] block, int rows, double[][] total) {
    regression.instrumentBasis.whiten(block, rows);
    Products.addGram(block, 0, rows, total);
  }

  /** Shows blocks of the scores. */
  private void scan(int from, int to, UnitRows.Visitor visitor) {
    scanWithResiduals(
        from,
        to,
        (block, first, rows, units) -> {
          double[] residuals = block[block.length - 1];
          for (int j = 0; j < size; j++) {
            double[] scores = block[j];
            for (int r = 0; r < rows; r++) {
              scores[r] *= residuals[r];
            }
          }
          visitor.visit(Arrays.copyOf(block, size), first, rows, units);
        });
  }

  /** Shows blocks that start with the instruments, and end with the residuals. */
  private void scanWithResiduals(int from, int to, UnitRows.Visitor visitor) {
    int[] places = regression.regressors.stream().mapToInt(columns::indexOf).toArray();
    layout.scan(
        columns,
        from,
        to,
        (block, first, rows, units) -> {
          double[] residuals = block[block.length - 1];
          for (int j = 0; j < places.length; j++) {
            StreamingQr.subtract(residuals, regression.coefficients[j], block[places[j]], rows);
          }
          visitor.visit(block, first, rows, units);
        });
  }

  private static double[][] summed(int items, int grain, Parallel.Part<double[][]> lowerTriangle) {
    double[][] total = Parallel.sum(items, grain, lowerTriangle, Products::addTo);
    Products.mirror(total);
    return total;
  }
}
