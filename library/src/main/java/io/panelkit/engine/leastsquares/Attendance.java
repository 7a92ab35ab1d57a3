package io.panelkit.engine.leastsquares;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Units that are observed in the same periods. */
public record Attendance(int[] periods, int[] units) {
  /** Every pattern, in the order of its first unit. */
  public static List<Attendance> of(UnitRows layout) {
    Map<IntBuffer, IntStream.Builder> found = new LinkedHashMap<>();
    for (int unit = 0; unit < layout.units(); unit++) {
      found
          .computeIfAbsent(
              IntBuffer.wrap(layout.periods, layout.starts[unit], layout.size(unit)),
              key -> IntStream.builder())
          .add(unit);
    }
    return found.entrySet().stream()
        .map(
            entry ->
                new Attendance(
                    Arrays.copyOfRange(
                        layout.periods, entry.getKey().position(), entry.getKey().limit()),
                    entry.getValue().build().toArray()))
        .toList();
  }
}
