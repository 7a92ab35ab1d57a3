package io.panelkit.frame;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;

/** Reaches the array behind a column, which Tablesaw offers only as a copy. */
final class ColumnArrays {
  private static final @Nullable VarHandle DOUBLES =
      data(DoubleColumn.class, DoubleArrayList.class);
  private static final @Nullable VarHandle INTEGERS = data(IntColumn.class, IntArrayList.class);

  private ColumnArrays() {}

  /** The column's own array, unless it has spare room at its end or cannot be reached. */
  static double @Nullable [] of(DoubleColumn column) {
    double[] values = DOUBLES == null ? null : ((DoubleArrayList) DOUBLES.get(column)).elements();
    return values != null && values.length == column.size() ? values : null;
  }

  /** A column's values, in its own array where that can be had. Leave it as it is. */
  static int[] shared(IntColumn column) {
    int[] values = INTEGERS == null ? null : ((IntArrayList) INTEGERS.get(column)).elements();
    return values == null
        ? column.asIntArray()
        : values.length == column.size() ? values : Arrays.copyOf(values, column.size());
  }

  private static @Nullable VarHandle data(Class<?> column, Class<?> list) {
    try {
      return MethodHandles.privateLookupIn(column, MethodHandles.lookup())
          .findVarHandle(column, "data", list);
    } catch (ReflectiveOperationException anotherTablesaw) {
      return null;
    }
  }
}
