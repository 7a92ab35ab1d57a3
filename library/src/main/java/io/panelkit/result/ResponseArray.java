package io.panelkit.result;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Reads a VAR's figures, which are held by step, variable and shock. */
final class ResponseArray {
  private ResponseArray() {}

  static double at(
      double[][][] values,
      List<String> names,
      String shock,
      String variable,
      String axis,
      int first,
      int step) {
    if (step < first || step >= first + values.length) {
      throw new PanelException(
          "There is no "
              + axis
              + " "
              + step
              + ". Choose one from "
              + first
              + " to "
              + (first + values.length - 1)
              + ", or ask the fit for more.");
    }
    return values[step - first][Names.place("variable", variable, names)][
        Names.place("variable", shock, names)];
  }

  static double[] series(double[][][] values, int variable, int shock) {
    return Stream.of(values).mapToDouble(step -> step[variable][shock]).toArray();
  }

  static Block.Grid grid(
      List<String> names, String axis, int first, double[][][] values, DoubleFunction<Cell> cell) {
    List<String> header =
        Stream.concat(
                Stream.of(axis),
                names.stream()
                    .flatMap(variable -> names.stream().map(shock -> shock + " → " + variable)))
            .toList();
    List<List<Cell>> rows =
        IntStream.range(0, values.length)
            .mapToObj(
                step ->
                    Stream.concat(
                            Stream.of(Cell.count(first + step)),
                            Stream.of(values[step])
                                .flatMapToDouble(DoubleStream::of)
                                .mapToObj(cell))
                        .toList())
            .toList();
    return Block.Grid.of("", header, rows);
  }

  static Table tidy(
      String title,
      List<String> names,
      String axis,
      int first,
      List<String> columns,
      List<double[][][]> values) {
    int steps = values.get(0).length;
    int size = names.size();
    int[] rows = IntStream.range(0, size * size * steps).toArray();
    Table table =
        Table.create(
            title,
            StringColumn.create(
                "shock", IntStream.of(rows).mapToObj(r -> names.get(r / steps / size))),
            StringColumn.create(
                "variable", IntStream.of(rows).mapToObj(r -> names.get(r / steps % size))),
            IntColumn.create(axis, IntStream.of(rows).map(r -> first + r % steps)));
    for (int c = 0; c < columns.size(); c++) {
      double[][][] cube = values.get(c);
      table.addColumns(
          DoubleColumn.create(
              columns.get(c),
              IntStream.of(rows)
                  .mapToDouble(r -> cube[r % steps][r / steps % size][r / steps / size])));
    }
    return table;
  }
}
