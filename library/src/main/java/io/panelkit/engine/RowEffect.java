package io.panelkit.engine;

import io.panelkit.formula.Expression;
import io.panelkit.formula.Formula;
import io.panelkit.frame.Factor;
import io.panelkit.frame.Partition;
import io.panelkit.frame.Sample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An effect that a fit gives to each combination of some columns' values.
 *
 * @param values the effect in each row of the fit's sample
 * @param multiplier the name of the column that it multiplies: {@code _cons} for an intercept
 */
public record RowEffect(List<Expression> keys, IntToDoubleFunction values, String multiplier) {
  public static RowEffect intercept(List<Expression> keys, IntToDoubleFunction values) {
    return new RowEffect(keys, values, Formula.CONSTANT);
  }

  /** The effect in each of some new rows, or NaN where the fit never saw their keys. */
  double[] on(Sample fitted, Sample rows) {
    Partition groups = Partition.of(fitted, keys);
    IntFunction<List<String>> known = names(fitted);
    Map<List<String>, Double> effects = new HashMap<>();
    IntStream.range(0, groups.count())
        .map(group -> groups.order()[groups.starts()[group]])
        .forEach(row -> effects.put(known.apply(row), values.applyAsDouble(row)));
    return IntStream.range(0, rows.rows())
        .mapToObj(names(rows))
        .mapToDouble(key -> effects.getOrDefault(key, Double.NaN))
        .toArray();
  }

  private IntFunction<List<String>> names(Sample sample) {
    List<Factor> factors = keys.stream().map(sample::factor).toList();
    return row ->
        factors.stream().map(factor -> factor.level().apply(factor.codes()[row])).toList();
  }
}
