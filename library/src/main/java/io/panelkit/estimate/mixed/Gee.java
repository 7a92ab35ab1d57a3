package io.panelkit.estimate.mixed;

import io.panelkit.base.WorkingCorrelation;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.estimate.Errors;
import io.panelkit.estimate.ModelSpec;
import io.panelkit.frame.Sample;
import io.panelkit.numeric.Parallel;
import io.panelkit.numeric.Products;
import io.panelkit.result.HypothesisTest;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Generalised estimating equations for a continuous outcome (Liang and Zeger, 1986): GLS under a
 * working correlation, which is estimated again from the residuals until nothing changes.
 */
public final class Gee {
  private static final int MOST_ITERATIONS = 500;
  private static final int MOST_PERIODS_SHOWN = 15;

  /** The change in the fitted values, as a share of the residuals' spread, that ends the loop. */
  private static final double TOLERANCE = 1e-11;

  private final ModelSpec spec;
  private final WorkingCorrelation correlation;
  private final Estimation estimation;
  private final double[] shift;

  /** The last GLS step, with the whitened X and the whitened residuals that it left. */
  private record Solution(
      FixedPart fixed,
      WorkingMatrix working,
      double[] shift,
      double[][] bread,
      double[][] white,
      int iterations,
      boolean converged) {
    double scale() {
      return StrictMath.pow(OrthogonalDesign.rootMeanSquare(fixed.residuals(shift)), 2);
    }

    Coefficients coefficients(Optional<Sandwich> sandwich) {
      int p = fixed.size();
      return fixed.coefficients(
          shift,
          sandwich
              .map(errors -> errors.covariance(bread, List.of(white).subList(0, p), white[p]))
              .orElseGet(() -> SmallMatrices.scaled(scale(), bread)));
    }
  }

  public Gee(ModelSpec spec, WorkingCorrelation correlation) {
    spec.refuse("gee()", ModelSpec.Option.IV, ModelSpec.Option.ABSORB, ModelSpec.Option.WEIGHTS);
    if (correlation != WorkingCorrelation.INDEPENDENT
        && correlation != WorkingCorrelation.EXCHANGEABLE) {
      spec.frame().requireTime("WorkingCorrelation." + correlation);
    }
    this.spec = spec;
    this.correlation = correlation;
    Sample sample = spec.sample(List.of());
    Optional<Sandwich> sandwich = sandwich(spec.errors(), sample);
    Solution solution = solve(sample, new FixedPart(spec, sample));
    shift = solution.shift();
    estimation = describe(sample, solution, sandwich);
  }

  public ModelSpec spec() {
    return spec;
  }

  public WorkingCorrelation correlation() {
    return correlation;
  }

  public Estimation estimation() {
    return estimation;
  }

  /** The residuals y − Xβ. */
  public Residuals fitted() {
    Sample sample = spec.sample(List.of());
    FixedPart fixed = new FixedPart(spec, sample);
    return new Residuals(sample, fixed.outcome, fixed.residuals(shift));
  }

  /** The coefficients with other errors. It throws if the model cannot have them. */
  public Coefficients with(Errors errors) {
    Sample sample = spec.sample(List.of());
    return solve(sample, new FixedPart(spec, sample)).coefficients(sandwich(errors, sample));
  }

  /** Mundlak's test, with clustered errors. */
  public HypothesisTest correlatedEffects() {
    Sample sample = spec.sample(List.of());
    Errors errors = spec.errors() instanceof Errors.Default ? new Errors.Robust() : spec.errors();
    return GroupMeans.test(
        spec,
        sample,
        Grouping.units(sample),
        wider -> solve(sample, wider).coefficients(sandwich(errors, sample)));
  }

  private static Optional<Sandwich> sandwich(Errors errors, Sample sample) {
    return Sandwich.of("gee()", errors, sample, List.of(Grouping.units(sample)));
  }

  private Solution solve(Sample sample, FixedPart fixed) {
    int p = fixed.size();
    double[] total = new double[p];
    for (int iteration = 1; ; iteration++) {
      double[] residuals = fixed.residuals(total);
      WorkingMatrix working = WorkingMatrix.estimate(correlation, sample, residuals);
      double[][] white =
          Stream.of(fixed.basis.with(residuals)).map(double[]::clone).toArray(double[][]::new);
      double[][] gram = whitenedProducts(sample, working, white);
      double[][] bread = SmallMatrices.inverse(Arrays.copyOf(gram, p));
      double[] step = SmallMatrices.times(bread, Arrays.copyOf(gram[p], p));
      Parallel.addTo(total, step);
      boolean converged =
          Math.sqrt(Products.dot(step, step)) < TOLERANCE * OrthogonalDesign.rootMeanSquare(residuals);
      if (converged || iteration == MOST_ITERATIONS) {
        return new Solution(fixed, working, total, bread, white, iteration, converged);
      }
    }
  }

  /** Whitens the columns in place, and returns the lower triangle of their cross-products. */
  private static double[][] whitenedProducts(Sample sample, WorkingMatrix working, double[][] columns) {
    int[] starts = sample.unitStarts();
    return Parallel.sum(
        sample.units(),
        1024,
        (from, to) -> {
          for (int unit = from; unit < to; unit++) {
            working.whiten(columns, starts[unit], starts[unit + 1]);
          }
          double[][] gram = new double[columns.length][columns.length];
          Products.addGram(columns, starts[from], starts[to], gram);
          return gram;
        },
        Products::addTo);
  }

  private Estimation describe(Sample sample, Solution solution, Optional<Sandwich> sandwich) {
    String name =
        switch (correlation) {
          case INDEPENDENT -> "independent";
          case EXCHANGEABLE -> "exchangeable";
          case AR1, AR1_ALL_PAIRS -> "AR(1)";
          case UNSTRUCTURED -> "unstructured";
        };
    Estimation.Builder result =
        Estimation.of(
                "GEE, " + name + " working correlation",
                spec.formula().outcome().name(),
                sample,
                solution.coefficients(sandwich))
            .stat("scale", "Scale", Cell.Style.ESTIMATE, solution.scale())
            .stat("iterations", solution.iterations())
            .stat("converged", solution.converged() ? 1 : 0)
            .dropped(solution.fixed().collinear());
    if (!solution.converged()) {
      result.warning(
          "The fit did not converge in "
              + MOST_ITERATIONS
              + " iterations. Choose a simpler working correlation.");
    }
    if (solution.working() instanceof WorkingMatrix.Unstructured unstructured) {
      addMatrix(result, unstructured);
    } else if (solution.working() instanceof WorkingMatrix.Autoregressive ar) {
      result.stat("alpha", "Correlation α", Cell.Style.ESTIMATE, ar.alpha());
      result.note(
          correlation == WorkingCorrelation.AR1
              ? "α is estimated from rows in adjacent periods."
              : "α is fitted to all pairs of rows, as in geepack.");
    } else if (correlation == WorkingCorrelation.EXCHANGEABLE) {
      double alpha = ((WorkingMatrix.Exchangeable) solution.working()).alpha();
      result.stat("alpha", "Correlation α", Cell.Style.ESTIMATE, alpha);
    }
    if (correlation == WorkingCorrelation.AR1) {
      noteBrokenUnits(result, sample);
    }
    sandwich.ifPresentOrElse(
        errors -> errors.describe(result),
        () ->
            result.note(
                "Errors are model-based, and hold only if the working correlation is right."
                    + " cluster() gives sandwich errors."));
    return result.build();
  }

  private static void noteBrokenUnits(Estimation.Builder result, Sample sample) {
    int[] starts = sample.unitStarts();
    long broken =
        IntStream.range(0, sample.units())
            .filter(
                unit ->
                    starts[unit + 1] - starts[unit] == 1
                        || !IntStream.range(starts[unit] + 1, starts[unit + 1])
                            .allMatch(sample::follows))
            .count();
    if (broken > 0) {
      result.note(
          "Units with a gap or a single row are kept (" + broken + "); Stata's xtgee omits them.");
    }
  }

  private static void addMatrix(Estimation.Builder result, WorkingMatrix.Unstructured working) {
    List<String> labels =
        IntStream.of(working.periods())
            .mapToObj(working.sample().index().timeline()::label)
            .toList();
    List<List<Cell>> rows = new ArrayList<>();
    for (int a = 0; a < labels.size(); a++) {
      List<Cell> row = new ArrayList<>(List.of(Cell.text(labels.get(a))));
      for (int b = 0; b < labels.size(); b++) {
        row.add(b <= a ? Cell.proportion(working.matrix()[a][b]) : Cell.EMPTY);
        if (b > a) {
          result.stat("corr(" + labels.get(a) + "," + labels.get(b) + ")", working.matrix()[a][b]);
        }
      }
      rows.add(row);
    }
    if (labels.size() <= MOST_PERIODS_SHOWN) {
      List<String> header =
          Stream.concat(Stream.of("Working correlation"), labels.stream()).toList();
      result.section(Block.Grid.of("", header, rows));
    } else {
      result.note("stats() lists the working correlations.");
    }
  }
}
