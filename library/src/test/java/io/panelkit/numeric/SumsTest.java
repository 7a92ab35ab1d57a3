package io.panelkit.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** On small whole numbers every sum is exact, so the tuned loops must equal the plain ones. */
class SumsTest {
  private static double[][] wholeNumbers(SplittableRandom random, int columns, int rows) {
    double[][] values = new double[columns][];
    for (int j = 0; j < columns; j++) {
      values[j] = random.ints(rows, -9, 10).asDoubleStream().toArray();
    }
    return values;
  }

  @Property(tries = 60, seed = "1")
  void gramIsTheDotProductsWhetherNarrowOrWide(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 2 * WideGram.FEWEST_COLUMNS) int columns,
      @ForAll @IntRange(max = 5) int from,
      @ForAll @IntRange(max = 100) int rows) {
    double[][] a = wholeNumbers(new SplittableRandom(seed), columns, from + rows + 2);
    double[][] gram = SmallMatrices.identity(columns);
    Products.addGram(a, from, from + rows, gram);
    for (int i = 0; i < columns; i++) {
      for (int j = 0; j <= i; j++) {
        double expected = i == j ? 1 : 0;
        for (int r = from; r < from + rows; r++) {
          expected += a[i][r] * a[j][r];
        }
        assertThat(gram[i][j]).isEqualTo(expected);
      }
    }
  }

  @Property(tries = 60, seed = "2")
  void groupSumsAddEachRowOnceToItsOwnGroup(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 8) int columns,
      @ForAll boolean weighted) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] starts = new int[12];
    for (int group = 1; group < starts.length; group++) {
      starts[group] = starts[group - 1] + random.nextInt(4);
    }
    double[][] x = wholeNumbers(random, columns, starts[11]);
    double[] weights = wholeNumbers(random, 1, weighted ? starts[11] : 0)[0];
    double[][] sums = wholeNumbers(random, columns, 14);
    double[][] expected = SmallMatrices.copy(sums);
    for (int j = 0; j < columns; j++) {
      for (int group = 2; group < 10; group++) {
        for (int row = starts[group]; row < starts[group + 1]; row++) {
          expected[j][group + 3] += (weighted ? weights[row] : 1) * x[j][row];
        }
      }
    }
    GroupSums.add(x, weights, starts, 2, 10, sums, 3);
    assertThat(sums).isDeepEqualTo(expected);
  }
}
