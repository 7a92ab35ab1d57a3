package io.panelkit.simulate;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import tech.tablesaw.api.Table;

/**
 * A design for simulated panels, which knows its true coefficients.
 *
 * <pre>{@code
 * Simulation design = Simulation.of(500, 6).autoregressive(0.5).regressor("x", 1).endogenous("x", 0.5);
 * Table data = design.generate(42);   // columns id, t, y, x
 * }</pre>
 *
 * <p>The outcome is y(t) = α y(t−1) + Σ β x(t) + effect + error(t). A regressor is x(t) = λ effect
 * + w(t), where w(t) = ρ w(t−1) + φ error(t−1) + ψ error(t) + π z(t) + e(t). Effects and shocks are
 * independent normals with a standard deviation of one, and α, λ, ρ, φ, ψ and π are zero, until an
 * option says otherwise. Every series starts from its stationary distribution.
 */
@CheckReturnValue
public final class Simulation {
  private static final long MOST_ROWS = 200_000_000;

  private final SimulationParameters recipe;

  private Simulation(SimulationParameters recipe) {
    this.recipe = recipe;
  }

  /** A balanced panel in which y is an effect plus an error. {@code periods} counts the first. */
  public static Simulation of(int units, int periods) {
    if (units < 1 || periods < 1 || (long) units * periods > MOST_ROWS) {
      throw new PanelException(
          String.format(
              Locale.ROOT,
              "Can't simulate %,d units over %,d periods. Ask for at least one of each, and at most"
                  + " %,d rows.",
              units,
              periods,
              MOST_ROWS));
    }
    return new Simulation(new SimulationParameters(units, periods));
  }

  /**
   * Adds the lagged outcome, with coefficient α. At or past ±1, give {@link #initialConditions}.
   */
  public Simulation autoregressive(double coefficient) {
    return with(r -> r.lagCoefficient = OptionalDouble.of(finite("autoregressive", coefficient)));
  }

  /**
   * Replaces the stationary start: the first y is {@code effectLoading} times the effect, plus
   * normal noise. With no regressors, system GMM needs a loading of 1/(1 − α).
   */
  public Simulation initialConditions(double effectLoading, double sd) {
    SimulationParameters.Start start =
        new SimulationParameters.Start(
            finite("initialConditions", effectLoading), spread("initialConditions", sd));
    return with(r -> r.start = Optional.of(start));
  }

  /** The standard deviation of the effects. */
  public Simulation effectSd(double sd) {
    return with(r -> r.effectSd = spread("effectSd", sd));
  }

  /** The standard deviation of the shocks to the error. */
  public Simulation errorSd(double sd) {
    return with(r -> r.errorSd = spread("errorSd", sd));
  }

  /** Makes the errors AR(1). */
  public Simulation autoregressiveErrors(double coefficient) {
    return with(r -> r.errorPersistence = stable("autoregressiveErrors", coefficient));
  }

  /** Makes the errors MA(q), with these weights on the last q shocks. */
  public Simulation movingAverageErrors(double... weights) {
    Names.given(weights, "list of weights");
    return with(r -> r.errorWeights = finite("movingAverageErrors", weights));
  }

  /**
   * Multiplies each unit's shocks, to the error and the regressors alike, by its own lognormal
   * scale, whose mean square is one. Classical standard errors are then too small.
   */
  public Simulation heteroskedastic(double sdOfLogScale) {
    return with(r -> r.scaleSpread = spread("heteroskedastic", sdOfLogScale));
  }

  /** After each period a unit leaves for good with this probability, at random. */
  public Simulation attrition(double rate) {
    return attrition(rate, 0);
  }

  /** The same, but the log odds of leaving fall by {@code selection} times the latest error. */
  public Simulation attrition(double rate, double selection) {
    require(rate >= 0 && rate < 1, "attrition", rate, "a probability from 0 to below 1");
    return with(
        r -> {
          r.exitRate = rate;
          r.exitSelection = finite("attrition", selection);
        });
  }

  /** Adds a strictly exogenous regressor with coefficient β, or changes its coefficient. */
  public Simulation regressor(String name, double coefficient) {
    Names.given(name, "regressor's name");
    return with(
        r ->
            r.regressors.computeIfAbsent(name, n -> new SimulationParameters.Regressor())
                    .coefficient =
                finite("regressor", coefficient));
  }

  /** Adds λ times the effect to a regressor, which biases pooled OLS and random effects. */
  public Simulation correlatedEffects(String regressor, double loading) {
    return with(regressor, x -> x.effectLoading = finite("correlatedEffects", loading));
  }

  /** Makes a regressor AR(1), with coefficient ρ. */
  public Simulation persistent(String regressor, double coefficient) {
    return with(regressor, x -> x.persistence = stable("persistent", coefficient));
  }

  /** Adds φ times the last period's error to a regressor. */
  public Simulation predetermined(String regressor, double feedback) {
    return with(regressor, x -> x.feedback = finite("predetermined", feedback));
  }

  /** Adds ψ times the current error to a regressor. */
  public Simulation endogenous(String regressor, double loading) {
    return with(regressor, x -> x.simultaneity = finite("endogenous", loading));
  }

  /** Adds the column {@code NAME_iv}, an external instrument that moves the regressor by π. */
  public Simulation instrument(String regressor, double strength) {
    return with(
        regressor, x -> x.instrumentStrength = OptionalDouble.of(finite("instrument", strength)));
  }

  /**
   * Records a regressor with an error: white noise of this standard deviation, or its moving
   * average with the given weights on past values. The outcome still follows the true regressor.
   */
  public Simulation measurementError(String regressor, double sd, double... weights) {
    return with(
        regressor,
        x -> {
          x.noiseSd = spread("measurementError", sd);
          x.noiseWeights = finite("measurementError", weights);
        });
  }

  /** Adds the column {@code NAME_2}: the true regressor plus white noise of its own. */
  public Simulation secondMeasure(String regressor, double sd) {
    return with(regressor, x -> x.secondNoiseSd = OptionalDouble.of(spread("secondMeasure", sd)));
  }

  /** The true coefficients, under the names that a fit gives them, such as {@code L1.y}. */
  public Map<String, Double> truth() {
    Map<String, Double> truth = new LinkedHashMap<>();
    recipe.lagCoefficient.ifPresent(alpha -> truth.put("L1.y", alpha));
    recipe.regressors.forEach((name, x) -> truth.put(name, x.coefficient));
    return Collections.unmodifiableMap(truth);
  }

  /** One panel, with columns id, t, y and the regressors. The same seed gives the same panel. */
  public Table generate(long seed) {
    double alpha = recipe.lagCoefficient.orElse(0);
    if (Math.abs(alpha) >= 1 && recipe.start.isEmpty()) {
      throw new PanelException(
          "With a coefficient of "
              + SimulationParameters.number(alpha)
              + " on its lag, y has no stationary distribution to start from. Say how it starts, as"
              + " in initialConditions(0, 1).");
    }
    return Draw.of(recipe, seed);
  }

  /** The design in symbols and words. */
  @Override
  public String toString() {
    return "Simulated data: " + recipe.describe() + ".";
  }

  private Simulation with(Consumer<SimulationParameters> change) {
    SimulationParameters copy = recipe.copy();
    change.accept(copy);
    // Tablesaw's column names ignore case.
    Set<String> taken = new HashSet<>(List.of("id", "t", "", "_cons", "l1.y"));
    for (String name : copy.variables()) {
      if (!taken.add(name.strip().toLowerCase(Locale.ROOT))) {
        throw new PanelException(
            "The name \""
                + name
                + "\" is blank or already used in the simulated panel. Give the regressor"
                + " another.");
      }
    }
    return new Simulation(copy);
  }

  private Simulation with(String regressor, Consumer<SimulationParameters.Regressor> change) {
    return with(
        r -> {
          SimulationParameters.Regressor x = r.regressors.get(regressor);
          if (x == null) {
            throw new PanelException(
                "The simulation has no regressor \"%s\" (it has %s). Add it first, as in regressor(\"%s\", 1)."
                    .formatted(
                        regressor,
                        r.regressors.isEmpty() ? "none" : String.join(", ", r.regressors.keySet()),
                        regressor));
          }
          change.accept(x);
        });
  }

  private static double finite(String option, double value) {
    require(Double.isFinite(value), option, value, "a finite number");
    return value;
  }

  private static double[] finite(String option, double[] values) {
    return Arrays.stream(values).map(value -> finite(option, value)).toArray();
  }

  private static double spread(String option, double sd) {
    require(sd >= 0, option, sd, "a standard deviation of 0 or more");
    return finite(option, sd);
  }

  private static double stable(String option, double coefficient) {
    require(
        Math.abs(coefficient) < 1,
        option,
        coefficient,
        "a coefficient between -1 and 1, such as 0.99");
    return coefficient;
  }

  private static void require(boolean valid, String option, double value, String wanted) {
    if (!valid) {
      throw new PanelException(
          option
              + "() was given "
              + SimulationParameters.number(value)
              + ". Give it "
              + wanted
              + ".");
    }
  }
}
