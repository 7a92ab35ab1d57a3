package io.panelkit.kernel.rehearsal;

import io.panelkit.Model;
import io.panelkit.Panel;
import io.panelkit.display.Displayable;
import io.panelkit.io.DelimitedReader;
import io.panelkit.io.ReadSettings;
import io.panelkit.io.StoredBytes;
import io.panelkit.kernel.cell.Cells;
import io.panelkit.kernel.rehearsal.Rehearsal.Step;
import io.panelkit.numeric.Interrupts;
import io.panelkit.simulate.MonteCarlo;
import io.panelkit.simulate.Simulation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/**
 * What is rehearsed: reading a file, compiling a cell, and fitting and showing the common models.
 * It touches no file, and nothing of the user's.
 */
public final class Repertoire {
  private static final int ROUNDS = 6;

  /** Enough for the paths that large tables take: several threads, and no copy of the table. */
  private static final int UNITS = 8_000;

  private static final int REPLICATIONS = 50;

  private static final String STATIC = "y ~ x1 + x2 + x3 + x4";

  private static final List<Function<Panel, Displayable>> LINEAR =
      List.of(
          panel -> model(panel).cluster().within(),
          panel -> model(panel).timeEffects().cluster().within(),
          panel -> model(panel).randomEffects(),
          panel -> model(panel).cluster().pooled());

  private static final List<Function<Panel, Displayable>> OTHERS =
      List.of(
          panel ->
              panel.model("y ~ x1 + x2").dynamic().predetermined("x1").system().twoStep().gmm(),
          panel -> panel.model("y ~ x1").mixed().slopes("id", "x1").ml());

  /** Only the compiler sees the call. */
  private static final String CELL = "false ? Panel.of(data).model(\"y ~ x\").within() : null";

  private final Supplier<Cells> newCells;
  private final Consumer<Displayable> render;
  private @Nullable Cells cells;
  private @Nullable Table data;

  /** {@code newCells} gives a shell like the user's, with the same imports. */
  public Repertoire(Supplier<Cells> newCells, Consumer<Displayable> render) {
    this.newCells = newCells;
    this.render = render;
  }

  /** Runs each kind of step once, on this thread. */
  public void runOnce() throws Exception {
    for (Step step : steps(1)) {
      step.work().run();
    }
  }

  List<Step> steps() {
    return steps(ROUNDS);
  }

  private List<Step> steps(int rounds) {
    List<Step> steps = new ArrayList<>();
    steps.add(new Step(() -> data = simulated(), true));
    // The commonest fits come first, since the user may not wait for the rest.
    addFits(LINEAR, steps);
    steps.add(new Step(() -> cells = newCells.get(), false));
    steps.add(new Step(() -> compile("Table data = null;"), false));
    for (int round = 0; round < rounds; round++) {
      addFits(LINEAR, steps);
      steps.add(new Step(() -> compile(CELL), false));
      addFits(OTHERS, steps);
      steps.add(new Step(() -> render.accept(experiment().run()), true));
    }
    steps.add(new Step(() -> data = read(csv(Objects.requireNonNull(data))), true));
    steps.add(new Step(this::clear, false));
    return steps;
  }

  private void addFits(List<Function<Panel, Displayable>> fits, List<Step> steps) {
    fits.forEach(fit -> steps.add(new Step(() -> show(fit), true)));
  }

  private void show(Function<Panel, Displayable> fit) {
    render.accept(fit.apply(Panel.of(Objects.requireNonNull(data))));
  }

  private void compile(String cell) throws Exception {
    Objects.requireNonNull(cells).eval(cell);
  }

  private void clear() {
    Objects.requireNonNull(cells).shutdown();
    cells = null;
    data = null;
  }

  private static MonteCarlo experiment() {
    return MonteCarlo.of(Simulation.of(100, 7).autoregressive(0.5))
        .estimator("Within", draw -> Panel.of(draw).dynamic().within())
        .estimator("GMM", draw -> Panel.of(draw).dynamic().twoStep().gmm())
        .replications(REPLICATIONS);
  }

  private static Model model(Panel panel) {
    return panel.model(STATIC);
  }

  private static Table read(byte[] csv) throws IOException {
    return DelimitedReader.read(
        new StoredBytes("simulated.csv", csv.length, () -> new ByteArrayInputStream(csv)),
        ReadSettings.NONE);
  }

  private static Table simulated() {
    Simulation design = Simulation.of(UNITS, 10).autoregressive(0.5).attrition(0.02);
    for (int k = 1; k <= 4; k++) {
      design = design.regressor("x" + k, 0.2 * k);
    }
    return design.generate(1);
  }

  private static byte[] csv(Table table) {
    double[][] columns =
        table.numericColumns().stream().map(NumericColumn::asDoubleArray).toArray(double[][]::new);
    StringBuilder text = new StringBuilder(String.join(",", table.columnNames()));
    for (int row = 0; row < table.rowCount(); row++) {
      Interrupts.check();
      text.append('\n').append((int) columns[0][row]).append(',').append((int) columns[1][row]);
      for (int c = 2; c < columns.length; c++) {
        text.append(',').append(BigDecimal.valueOf(Math.round(columns[c][row] * 1e6), 6));
      }
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }
}
