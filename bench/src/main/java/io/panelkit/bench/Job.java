package io.panelkit.bench;

import io.panelkit.Data;
import io.panelkit.DynamicModel;
import io.panelkit.Panel;
import io.panelkit.base.Convention;
import io.panelkit.base.VarianceComponents;
import io.panelkit.result.Estimates;
import io.panelkit.simulate.MonteCarlo;
import io.panelkit.simulate.Performance;
import io.panelkit.simulate.Simulation;
import java.nio.file.Path;
import java.util.Optional;
import tech.tablesaw.api.Table;

/** What is timed: from a loaded table to the finished result, with nothing kept between runs. */
enum Job {
  GMM("dynamic"),
  WITHIN("linear"),
  TWOWAY("linear"),
  RANDOM("linear"),
  MIXED("mixed"),
  CSV("linear"),
  MONTECARLO("");

  private static final String LINEAR = "y ~ x1 + x2 + x3 + x4 + x5";

  /** The name of the job's panel; empty if it draws its own. */
  final String panel;

  Job(String panel) {
    this.panel = panel;
  }

  /** Runs the job, and returns the two figures that are held against the peers'. */
  double[] run(Table data, Path file, int scale) {
    return switch (this) {
      case GMM -> figures(system(data).gmm(), "L1.y");
      case WITHIN -> figures(Panel.of(data).model(LINEAR).cluster().within(), "x1");
      case TWOWAY -> figures(Panel.of(data).model(LINEAR).timeEffects().cluster().within(), "x1");
      case RANDOM -> figures(Panel.of(data).model(LINEAR).randomEffects(), "x1");
      case MIXED -> figures(Panel.of(data).model("y ~ x").mixed().slopes("id", "x").ml(), "x");
      case CSV -> {
        Table read = Data.read(file);
        yield new double[] {
          read.rowCount(), read.numberColumn("x5").getDouble(read.rowCount() - 1)
        };
      }
      case MONTECARLO -> {
        Performance gmm =
            MonteCarlo.of(Simulation.of(100, 7).autoregressive(0.5))
                .estimator("GMM", draw -> Panel.of(draw).dynamic().noConstant().twoStep().gmm())
                .replications(1_000 * scale)
                .run()
                .performance("GMM", "L1.y");
        yield new double[] {gmm.mean(), gmm.meanSe()};
      }
    };
  }

  /** The same figures under plm's conventions, where those differ. */
  Optional<double[]> asPlm(Table data) {
    return switch (this) {
      case GMM -> Optional.of(figures(system(data).noConstant().uncorrelated("z").gmm(), "L1.y"));
      case RANDOM ->
          Optional.of(
              figures(
                  Panel.of(data).model(LINEAR).randomEffects(VarianceComponents.BALTAGI_CHANG),
                  "x1"));
      default -> Optional.empty();
    };
  }

  private static DynamicModel system(Table data) {
    return Panel.of(data)
        .model("y ~ x + z")
        .dynamic()
        .predetermined("x")
        .system()
        .convention(Convention.XTABOND2)
        .twoStep();
  }

  private static double[] figures(Estimates fit, String term) {
    return new double[] {fit.coef(term), fit.se(term)};
  }
}
