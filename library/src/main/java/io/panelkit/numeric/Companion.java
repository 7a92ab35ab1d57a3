package io.panelkit.numeric;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;

/** The roots of an autoregression: the eigenvalues of its companion matrix. */
public final class Companion {
  private Companion() {}

  /** The roots for the lag matrices A₁ … Aₚ, largest in modulus first. */
  public static Complex_F64[] roots(List<SimpleMatrix> lags) {
    int size = lags.get(0).getNumRows();
    SimpleMatrix companion = new SimpleMatrix(size * lags.size(), size * lags.size());
    IntStream.range(0, lags.size())
        .forEach(lag -> companion.insertIntoThis(0, lag * size, lags.get(lag)));
    IntStream.range(size, size * lags.size()).forEach(i -> companion.set(i, i - size, 1));
    return companion.eig().getEigenvalues().stream()
        .sorted(
            Comparator.comparingDouble((Complex_F64 root) -> -root.getMagnitude())
                .thenComparingDouble(root -> -root.imaginary))
        .toArray(Complex_F64[]::new);
  }
}
