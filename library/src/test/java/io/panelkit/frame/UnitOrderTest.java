package io.panelkit.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

class UnitOrderTest {
  private static final int MISSING = Integer.MIN_VALUE;

  private record Key(int unit, int time) {}

  /** How a table departs from being sorted and complete. */
  enum Flaw {
    NONE,
    FIRST_UNIT_MISSING,
    A_UNIT_MISSING,
    A_TIME_MISSING,
    NEIGHBOURS_SWAPPED,
    SHUFFLED
  }

  private static PanelIndex index(List<Key> keys) {
    // Appending leaves spare room at the end of a column's array.
    IntColumn units = IntColumn.create("id");
    keys.forEach(key -> units.append(key.unit()));
    IntColumn times = IntColumn.create("t", keys.stream().mapToInt(Key::time).toArray());
    return Frame.of(Table.create("test", units, times), "id", "t").index();
  }

  private static List<Key> sorted(Random random, int rows) {
    List<Key> keys = new ArrayList<>();
    for (int unit = -40, time = 0; keys.size() < rows; time++) {
      if (time == 9 || random.nextInt(4) == 0) {
        unit += 1 + random.nextInt(3);
        time = random.nextInt(3);
      }
      keys.add(new Key(unit, time));
    }
    return keys;
  }

  @Property(tries = 60, seed = "1")
  void indexIsTheSortOfTheCompleteKeys(
      @ForAll long seed, @ForAll Flaw flaw, @ForAll @IntRange(max = 2) int blocks) {
    Random random = new Random(seed);
    List<Key> keys = sorted(random, blocks == 0 ? 50 : blocks * Rows.GRAIN + random.nextInt(3));
    // Where there are several blocks, the flaw lies at the edge of one.
    int at = blocks == 2 ? Rows.GRAIN : 1 + random.nextInt(keys.size() - 1);
    switch (flaw) {
      case FIRST_UNIT_MISSING -> keys.set(0, new Key(MISSING, 0));
      case A_UNIT_MISSING -> keys.set(at, new Key(MISSING, 1));
      case A_TIME_MISSING -> keys.set(at, new Key(keys.get(at).unit(), MISSING));
      case NEIGHBOURS_SWAPPED -> Collections.swap(keys, at - 1, at);
      case SHUFFLED -> Collections.shuffle(keys, random);
      case NONE -> {}
    }
    PanelIndex index = index(keys);
    List<Key> expected =
        keys.stream()
            .filter(key -> key.unit() != MISSING && key.time() != MISSING)
            .sorted(Comparator.comparing(Key::unit).thenComparing(Key::time))
            .toList();
    List<Key> labelled = new ArrayList<>();
    for (int unit = 0; unit < index.units(); unit++) {
      for (int row = index.start(unit); row < index.start(unit + 1); row++) {
        labelled.add(
            new Key(
                Integer.parseInt(index.unitLabel(unit)),
                Integer.parseInt(index.timeline().label(index.period(row)))));
      }
    }
    assertThat(labelled).isEqualTo(expected);
    assertThat(
            IntStream.range(0, index.rows())
                .mapToObj(row -> keys.get(index.tableRow(row)))
                .toList())
        .isEqualTo(expected);
    assertThat(index.units()).isEqualTo(expected.stream().map(Key::unit).distinct().count());
  }

  @Test
  void unitsAtTheEndsOfTheIntegersStayApart() {
    PanelIndex index =
        index(
            List.of(
                new Key(MISSING + 1, 1),
                new Key(Integer.MAX_VALUE, 1),
                new Key(Integer.MAX_VALUE, 2)));
    assertThat(index.starts()).containsExactly(0, 1, 3);
  }

  @Test
  void duplicateAmongSortedRowsIsRefused() {
    assertThatThrownBy(() -> index(List.of(new Key(1, 1), new Key(1, 2), new Key(1, 2))))
        .isInstanceOf(PanelException.class)
        .hasMessageStartingWith("Unit 1 has two rows for t 2");
  }

  @Test
  void indexingLeavesTheKeysOfALargeTableAsTheyWere() {
    int[] units = IntStream.range(0, 200_000).map(row -> 7 * (row / 4)).toArray();
    int[] times = IntStream.range(0, 200_000).map(row -> 2003 - row % 4).toArray();
    Table table = Table.create("test", IntColumn.create("id", units), IntColumn.create("t", times));
    assertThat(Frame.of(table, "id", "t").index().tableRow(0)).isEqualTo(3);
    assertThat(table.intColumn("id").asIntArray()).isEqualTo(units);
    assertThat(table.intColumn("t").asIntArray()).isEqualTo(times);
  }
}
