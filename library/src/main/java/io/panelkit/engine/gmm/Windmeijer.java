package io.panelkit.engine.gmm;

import org.ejml.simple.SimpleMatrix;

/**
 * Windmeijer's (2005) correction, for a weight that was itself estimated.
 *
 * @param bread B, the uncorrected covariance
 * @param derivative D: how the estimate moves with the estimate that gave its weight
 */
record Windmeijer(SimpleMatrix bread, SimpleMatrix derivative) {
  static Windmeijer of(MomentSums moments, GmmStep before, GmmStep step) {
    return new Windmeijer(
        step.bread(),
        step.projector()
            .mult(
                new SimpleMatrix(
                    new WeightDerivative(moments, before.b(), step.weightedGap()).matrix())));
  }

  /** B + DB + BD′ + DV₁D′, where V₁ is the first step's robust covariance. */
  SimpleMatrix afterTwoSteps(SimpleMatrix robust) {
    return bread
        .plus(derivative.mult(bread))
        .plus(bread.mult(derivative.transpose()))
        .plus(derivative.mult(robust).mult(derivative.transpose()));
  }

  /** Once the steps have settled, the same argument gives (I − D)⁻¹B(I − D)⁻ᵀ. */
  SimpleMatrix atFixedPoint() {
    SimpleMatrix feedback = SimpleMatrix.identity(bread.getNumRows()).minus(derivative).invert();
    return feedback.mult(bread).mult(feedback.transpose());
  }
}
