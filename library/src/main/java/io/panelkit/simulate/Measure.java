package io.panelkit.simulate;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Digits;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The columns of a Monte Carlo table, which a grid can also plot. */
enum Measure {
  MEAN("mean", "Mean", Performance::mean),
  MEDIAN("median", "Median", Performance::median),
  BIAS("bias", "Bias", Performance::bias),
  RMSE("rmse", "RMSE", Performance::rmse),
  SD("sd", "Sd", Performance::sd),
  MEAN_SE("meanSe", "Mean s.e.", Performance::meanSe),
  COVERAGE("coverage", "Coverage", Performance::coverage),
  REJECTION_RATE("rejectionRate", "Rejects 0", Performance::rejectionRate);

  final String key;
  final String label;

  @SuppressWarnings("ImmutableEnumChecker") // A method reference has no state.
  private final ToDoubleFunction<Performance> value;

  Measure(String key, String label, ToDoubleFunction<Performance> value) {
    this.key = key;
    this.label = label;
    this.value = value;
  }

  static Measure named(String name) {
    List<String> keys = Stream.of(values()).map(measure -> measure.key).toList();
    String key =
        Names.find(name, keys)
            .orElseThrow(() -> new PanelException(Names.unknown("measure", name, keys)));
    return values()[keys.indexOf(key)];
  }

  double of(Performance performance) {
    return value.applyAsDouble(performance);
  }

  /** Four decimals; more would be the simulation's noise, unless the estimates are tiny. */
  Cell cell(Performance performance) {
    double figure = of(performance);
    if (this == COVERAGE || this == REJECTION_RATE) {
      return share(figure);
    }
    return performance.rmse() < 1e-3 ? Cell.estimate(figure) : Cell.proportion(figure);
  }

  static Cell share(double share) {
    return new Cell.Rounded(share, Digits.decimals(share, 3), "", "");
  }
}
