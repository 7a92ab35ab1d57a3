package io.panelkit.stata.data;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.panelkit.base.PanelException;
import io.panelkit.numeric.Places;
import io.panelkit.stata.memory.DataVariable;
import io.panelkit.stata.memory.Dataset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Lists of rows, from which {@link Dataset#on} makes other data. */
final class RowLists {
  private RowLists() {}

  static int[] all(int rows) {
    int[] all = Places.all(rows);
    return all;
  }

  /** The data on these rows, with no copy made if they are all the rows in order. */
  static Dataset picked(Dataset data, int[] rows) {
    boolean same = rows.length == data.rows();
    for (int row = 0; same && row < rows.length; row++) {
      same = rows[row] == row;
    }
    return same ? data : data.on(rows);
  }

  /** Those of these rows on which none of the variables is missing. */
  static int[] complete(int[] rows, List<DataVariable> variables) {
    int[] left = rows;
    for (DataVariable variable : variables) {
      if (variable.hasMissing()) {
        left = IntStream.of(left).filter(row -> !variable.isMissing(row)).toArray();
      }
    }
    return left;
  }

  /** The rows that are not among some, which ascend. */
  static int[] others(int[] some, int rows) {
    int[] others = new int[rows - some.length];
    for (int row = 0, seen = 0; row < rows; row++) {
      if (seen < some.length && some[seen] == row) {
        seen++;
      } else {
        others[row - seen] = row;
      }
    }
    return others;
  }

  /** The data's rows, and then new ones up to this number. */
  static int[] extended(Dataset data, double rows) {
    int[] all = new int[fitting(rows, data.variables().size())];
    Arrays.setAll(all, row -> row < data.rows() ? row : -1);
    return all;
  }

  /** A number of rows; or a refusal, if the memory cannot hold so many. */
  @CanIgnoreReturnValue
  static int fitting(double rows, int variables) {
    double bytes = rows * (variables + 2) * Double.BYTES;
    if (rows > Integer.MAX_VALUE - 8 || bytes > 0.5 * Runtime.getRuntime().maxMemory()) {
      throw PanelException.of(
          "The data would have %,.0f rows, which do not fit in memory. Ask for fewer.", rows);
    }
    return (int) rows;
  }
}
