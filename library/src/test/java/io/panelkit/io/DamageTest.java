package io.panelkit.io;

import static io.panelkit.io.TestFiles.csv;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Assertions;

/** Whatever is done to a file, reading it ends in a table or a PanelException. */
class DamageTest {
  /** Only a reader that hangs comes near this. */
  private static final Duration HANG = Duration.ofMinutes(1);

  @Property(tries = 1500, seed = "1")
  void damagedStataFiles(@ForAll long seed) {
    Assertions.assertTimeoutPreemptively(HANG, () -> DamagedFiles.stata(seed));
  }

  @Property(tries = 1500, seed = "2")
  void damagedText(@ForAll long seed) {
    Assertions.assertTimeoutPreemptively(HANG, () -> DamagedFiles.text(seed));
  }

  @Example
  void aVeryLongNumberAmongEurostatsCells() {
    String text = "geo\\time\t2015\nXA\t" + "9".repeat(1_000_000) + "\n";
    Assertions.assertTimeoutPreemptively(HANG, () -> assertThat(csv(text).rowCount()).isEqualTo(1));
  }

  @Property(tries = 400, seed = "3")
  void damagedWorkbooks(@ForAll long seed) {
    Assertions.assertTimeoutPreemptively(HANG, () -> DamagedFiles.workbook(seed));
  }
}
