package io.panelkit.engine.leastsquares;

import io.panelkit.base.Option;
import io.panelkit.engine.Estimator;
import io.panelkit.engine.Prediction;
import io.panelkit.result.model.Account;
import io.panelkit.result.model.Coefficients;
import io.panelkit.result.model.Estimation;
import io.panelkit.spec.ModelSpec;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import tech.tablesaw.api.Table;

/** An estimator that transforms an equation in levels, and applies least squares or 2SLS to it. */
public interface LinearEstimator extends Estimator<ModelSpec, Estimation> {
  /** Its title, transformation and assumptions. It refuses a model that it cannot fit. */
  Account account(ModelSpec model);

  /** The estimator on a model's equation, or on a resample of it. */
  Solution solve(LinearEquation levels, ModelSpec model);

  /** Whether time effects and absorbed factors are swept out, and so have no coefficients. */
  default boolean sweeps(ModelSpec model) {
    return !model.absorbed().isEmpty();
  }

  /** The linear prediction on new rows. */
  default Table predict(ModelSpec model, Coefficients coefficients, Table rows) {
    return Prediction.inLevels(model, coefficients, rows);
  }

  @Override
  default Estimation estimate(ModelSpec model) {
    return LinearProblem.of(this, model).estimate();
  }

  /** The options that every such estimator accepts, and {@code more}. */
  static Set<Option> accepting(Option... more) {
    Set<Option> options =
        EnumSet.of(Option.TIME_EFFECTS, Option.CLUSTERS, Option.TWO_WAY, Option.RESAMPLING);
    options.addAll(List.of(more));
    return options;
  }
}
