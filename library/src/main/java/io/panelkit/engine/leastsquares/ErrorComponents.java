package io.panelkit.engine.leastsquares;

import java.util.Arrays;

/** The variances of the unit effect and of the error, σᵤ² and σₑ². The former may be negative. */
public record ErrorComponents(double effect, double error) {
  /** θᵢ = 1 − σₑ/√(Tᵢσᵤ² + σₑ²), with a negative σᵤ² taken as zero. */
  public double[] theta(UnitRows layout) {
    double[] theta = new double[layout.units()];
    Arrays.setAll(
        theta, unit -> 1 - Math.sqrt(error / (layout.size(unit) * Math.max(0, effect) + error)));
    return theta;
  }
}
