package io.panelkit.engine.gmm;

import io.panelkit.base.PanelException;
import io.panelkit.engine.gmm.Instruments.Standard;
import io.panelkit.frame.Variable;
import io.panelkit.numeric.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The sample's columns that a system transforms: outcomes, then regressors, then the standard
 * instruments that are neither. Beside a constant, a column far from zero is centred, which changes
 * the constant alone and keeps cross-products well conditioned.
 */
final class SystemColumns {
  /** Variation within units below this share of a column's size is rounding noise. */
  private static final double NOISE = 1e-13;

  /** A column is centred when its mean exceeds this many times its range. */
  private static final double FAR = 4;

  /** The scores' covariance holds fourth powers, which must not underflow. */
  private static final double SMALLEST = 1e-60;

  private final List<double[]> values = new ArrayList<>();
  private final int[] ofBlock;
  private final double[] centres;
  private final double[] noises;
  private final boolean[] timeInvariant;

  SystemColumns(MomentSystem system) {
    system.outcomes().forEach(variable -> values.add(refuseUnderflow(variable)));
    system.regressors().forEach(variable -> values.add(refuseUnderflow(variable)));
    ofBlock = new int[system.instruments().size()];
    for (int block = 0; block < ofBlock.length; block++) {
      if (system.instruments().get(block) instanceof Standard standard) {
        int known = values.lastIndexOf(standard.variable().values());
        ofBlock[block] = known >= system.outcomes().size() ? known : values.size();
        if (ofBlock[block] == values.size()) {
          values.add(refuseUnderflow(standard.variable()));
        }
      }
    }
    noises = new double[system.regressors().size()];
    Arrays.setAll(noises, k -> system.regressors().get(k).noise());
    centres = new double[values.size()];
    timeInvariant = new boolean[values.size()];
    boolean centring = hasConstant(system);
    Parallel.ranges(
        values.size(),
        1 + 50_000 / system.sample().rows(),
        (from, to) -> {
          for (int column = from; column < to; column++) {
            timeInvariant[column] =
                isTimeInvariant(values.get(column), system.sample().unitStarts());
            centres[column] =
                centring && column >= system.outcomes().size() ? centre(values.get(column)) : 0;
          }
        });
  }

  int count() {
    return values.size();
  }

  double[] values(int column) {
    return values.get(column);
  }

  /** The column behind a standard instrument. */
  int ofBlock(int block) {
    return ofBlock[block];
  }

  /** A bound on the rounding error of a regressor's typical value. */
  double noise(int regressor) {
    return noises[regressor];
  }

  double centre(int column) {
    return centres[column];
  }

  /** Whether removing the unit effect leaves nothing of a column. */
  boolean isTimeInvariant(int column) {
    return timeInvariant[column];
  }

  private static double[] refuseUnderflow(Variable variable) {
    boolean zero = true;
    for (double value : variable.values()) {
      if (Math.abs(value) >= SMALLEST) {
        return variable.values();
      }
      zero &= value == 0;
    }
    if (!zero) {
      throw PanelException.of(
          "Every value of %s is smaller than %s, and GMM would underflow. Rescale it using"
              + " with(name, expression).",
          variable.name(), SMALLEST);
    }
    return variable.values();
  }

  private static boolean hasConstant(MomentSystem system) {
    return Variable.constantAmong(system.regressors()) >= 0
        && system.instruments().stream()
            .anyMatch(
                block -> block instanceof Standard standard && standard.variable().isConstant());
  }

  static boolean isTimeInvariant(double[] column, int[] starts) {
    for (int unit = 0; unit + 1 < starts.length; unit++) {
      double first = column[starts[unit]];
      for (int row = starts[unit] + 1; row < starts[unit + 1]; row++) {
        if (Math.abs(column[row] - first) > NOISE * Math.abs(first)) {
          return false;
        }
      }
    }
    return true;
  }

  private static double centre(double[] column) {
    double least = column[0];
    double most = column[0];
    for (int row = 1;
        row < column.length && Math.abs(most + least) > 2 * FAR * (most - least);
        row++) {
      least = column[row] < least ? column[row] : least;
      most = column[row] > most ? column[row] : most;
    }
    boolean far = Math.abs(most + least) > 2 * FAR * (most - least);
    return far && most - least > NOISE * Math.abs(most) ? (most + least) / 2 : 0;
  }
}
