package io.panelkit.numeric;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Working space for each thread of one pass. Clearing it is cheaper than taking new memory. */
public final class Scratch {
  private final int vectors;
  private final Map<Thread, double[][]> lent = new ConcurrentHashMap<>();

  public Scratch(int vectors) {
    this.vectors = vectors;
  }

  /** Vectors of zeros, which are this thread's until it asks again. */
  public double[][] zeros(int length) {
    double[][] own = lent.get(Thread.currentThread());
    if (own == null || vectors == 0 || own[0].length != length) {
      own = SmallMatrices.zeros(vectors, length);
      lent.put(Thread.currentThread(), own);
    } else {
      for (double[] vector : own) {
        Arrays.fill(vector, 0);
      }
    }
    return own;
  }
}
