package io.panelkit.engine.gmm;

import io.panelkit.numeric.Cholesky;
import io.panelkit.numeric.Products;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.ejml.simple.SimpleMatrix;

/**
 * GMM for one weight W: B = (Q′WQ)⁻¹, P = BQ′W and b = P·ΣZᵢ′yᵢ. The moments are whitened by W's
 * factor and solved by QR, so Q′WQ is never inverted.
 *
 * @param projector P, over all the moments
 * @param weightedGap W·Σgᵢ at b
 * @param criterion (Σgᵢ)′W(Σgᵢ) at b
 * @param rank the rank of W
 */
record GmmStep(
    double[] b,
    SimpleMatrix bread,
    SimpleMatrix projector,
    double[] weightedGap,
    double criterion,
    int rank) {
  /** The moments that the weight spans cannot tell these coefficients from the others. */
  static final class Unidentified extends Exception {
    private static final long serialVersionUID = 1L;

    final int[] coefficients;

    Unidentified(int[] coefficients) {
      this.coefficients = coefficients;
    }
  }

  /**
   * Solves on the moments {@code used}, with W the inverse of their block of {@code covariance}.
   */
  static GmmStep solve(MomentSums moments, double[][] covariance, int[] used) throws Unidentified {
    Cholesky weight = Cholesky.pivoted(pick(covariance, used));
    double[][] q =
        Stream.of(moments.jacobianColumns())
            .map(column -> weight.whiten(pick(column, used)))
            .toArray(double[][]::new);
    int[] identified = Cholesky.inOrder(Products.cross(q, q, 0, weight.rank())).kept();
    if (identified.length < q.length || weight.rank() < q.length) {
      throw new Unidentified(
          IntStream.range(0, q.length)
              .filter(k -> Arrays.binarySearch(identified, k) < 0)
              .toArray());
    }
    double[][] inverse = leftInverse(q);
    double[] gap = weight.whiten(pick(moments.target(), used));
    double[] b = Stream.of(inverse).mapToDouble(row -> Products.dot(row, gap)).toArray();
    IntStream.range(0, b.length).forEach(k -> Products.addScaled(gap, -b[k], q[k]));
    double[][] projector =
        Stream.of(inverse)
            .map(row -> spread(weight.unwhiten(row), used, covariance.length))
            .toArray(double[][]::new);
    return new GmmStep(
        b,
        new SimpleMatrix(Products.cross(inverse, inverse, 0, weight.rank())),
        new SimpleMatrix(projector),
        spread(weight.unwhiten(gap), used, covariance.length),
        Products.dot(gap, gap),
        weight.rank());
  }

  /** P·S·P′. */
  SimpleMatrix sandwich(double[][] scoreCovariance) {
    double[][] p = projector.toArray2();
    int moments = scoreCovariance.length;
    return new SimpleMatrix(
        Products.cross(Products.cross(p, scoreCovariance, 0, moments), p, 0, moments));
  }

  static double[][] pick(double[][] square, int[] used) {
    return IntStream.of(used).mapToObj(i -> pick(square[i], used)).toArray(double[][]::new);
  }

  private static double[] pick(double[] vector, int[] used) {
    double[] picked = new double[used.length];
    Arrays.setAll(picked, i -> vector[used[i]]);
    return picked;
  }

  private static double[] spread(double[] picked, int[] used, int size) {
    double[] all = new double[size];
    IntStream.range(0, used.length).forEach(i -> all[used[i]] = picked[i]);
    return all;
  }

  /** (A′A)⁻¹A′, for independent columns of A. */
  private static double[][] leftInverse(double[][] columns) {
    DMatrixRMaj a = CommonOps_DDRM.transpose(new DMatrixRMaj(columns), null);
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(a.numRows, a.numCols);
    if (!qr.decompose(a)) {
      throw new IllegalStateException("QR failed on independent columns");
    }
    DMatrixRMaj inverse = CommonOps_DDRM.transpose(qr.getQ(null, true), null);
    TriangularSolver_DDRM.solveU(
        qr.getR(null, true).data,
        0,
        a.numCols,
        a.numCols,
        inverse.data,
        0,
        inverse.numCols,
        inverse.numCols);
    return inverse.get2DData();
  }
}
