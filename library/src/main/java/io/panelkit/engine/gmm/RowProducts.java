package io.panelkit.engine.gmm;

import io.panelkit.numeric.Products;
import io.panelkit.numeric.SmallMatrices;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The products of a batch's rows of Z with each other. Where the units have the same periods, each
 * row repeats most of the last one's vectors, and so each pair of vectors is multiplied only once.
 */
final class RowProducts {
  private final SparseRow[] rows;

  /** For each row, its vectors' places among the distinct ones. */
  private final int[][] places;

  /** The products of the distinct vectors, unless the rows have too few in common. */
  private final double @Nullable [][] known;

  /** {@code rows} has an entry at each of the {@code slots}. */
  RowProducts(SparseRow[] rows, int[] slots, int width) {
    this.rows = rows;
    places = new int[rows.length][];
    IdentityHashMap<double[], Integer> distinct = new IdentityHashMap<>();
    long pairs = 0;
    for (int slot : slots) {
      double[][] vectors = rows[slot].vectors();
      places[slot] = new int[vectors.length];
      for (int i = 0; i < vectors.length; i++) {
        distinct.putIfAbsent(vectors[i], distinct.size());
        places[slot][i] = Objects.requireNonNull(distinct.get(vectors[i]));
      }
      pairs += (long) vectors.length * vectors.length;
    }
    // A row is multiplied by itself and by its neighbours, which makes three times its own pairs.
    known = (long) distinct.size() * distinct.size() <= 3 * pairs ? gram(distinct, width) : null;
  }

  /** Adds to {@code total} a matrix that, plus its transpose, is {@code factor} × z′z. */
  void addHalfSquare(int slot, double factor, double[][] total) {
    if (known == null) {
      rows[slot].addHalfGram(factor, total);
    } else {
      addCross(slot, slot, factor / 2, total);
    }
  }

  /** Adds {@code factor} × the product of two rows, if the batch has the other. */
  void addCross(int slot, int other, double factor, double[][] total) {
    if (rows[other] == null) {
      return;
    }
    if (known == null) {
      rows[slot].addCross(rows[other], factor, total, 0);
      return;
    }
    int[] own = rows[slot].columns();
    int[] others = rows[other].columns();
    for (int i = 0; i < own.length; i++) {
      for (int j = 0; j < others.length; j++) {
        total[own[i]][others[j]] += factor * known[places[slot][i]][places[other][j]];
      }
    }
  }

  private static double[][] gram(IdentityHashMap<double[], Integer> distinct, int width) {
    double[][] vectors = new double[distinct.size()][];
    distinct.forEach((vector, place) -> vectors[place] = vector);
    double[][] gram = SmallMatrices.zeros(vectors.length, vectors.length);
    Products.addGram(vectors, 0, width, gram);
    Products.mirror(gram);
    return gram;
  }
}
