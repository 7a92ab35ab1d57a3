package io.panelkit.io;

import java.time.Duration;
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

  @Property(tries = 400, seed = "3")
  void damagedWorkbooks(@ForAll long seed) {
    Assertions.assertTimeoutPreemptively(HANG, () -> DamagedFiles.workbook(seed));
  }
}
