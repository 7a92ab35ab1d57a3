package io.panelkit.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import io.panelkit.base.PanelException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Assertions;
import tech.tablesaw.api.Table;

/** Whatever is done to a file, reading it ends in a table or a PanelException. */
class DamageTest {
  private static final String TEXT =
      "Title\n\n"
          + "id;\"name\";day;y;x\r\n"
          + "01;\"a;\"\"b\";31/01/2020;1.234,5;NA\n"
          + "02;é;01/02/2020;-2e3;(4)\n\n"
          + "Source: none\n";

  @Property(tries = 1500, seed = "1")
  void damagedStataFiles(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> files = StataTest.files().toList();
    readDamaged(".dta", TestFiles.bytes(files.get(random.nextInt(files.size()))), random);
  }

  @Property(tries = 1500, seed = "2")
  void damagedText(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] text =
        TEXT.getBytes(random.nextInt(5) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    readDamaged(".csv", random.nextInt(10) == 0 ? TestFiles.gzip(text) : text, random);
  }

  @Property(tries = 200, seed = "3")
  void damagedWorkbooks(@ForAll long seed) {
    readDamaged(".xlsx", TestFiles.bytes("sheets.xlsx"), new SplittableRandom(seed));
  }

  private static void readDamaged(String extension, byte[] whole, SplittableRandom random) {
    byte[] file =
        random.nextInt(4) == 0 ? Arrays.copyOf(whole, 1 + random.nextInt(whole.length)) : whole;
    byte[] telling = {0, -1, 127, -128, '"', '\n', '\r', ' ', ',', ';', '\t', '1', '.'};
    for (int hits = 1 + random.nextInt(12); hits > 0; hits--) {
      // Lengths and counts stand near the start.
      int at = random.nextInt(random.nextBoolean() ? file.length : Math.min(file.length, 400));
      file[at] =
          random.nextBoolean() ? telling[random.nextInt(telling.length)] : (byte) random.nextInt();
    }
    Assertions.assertTimeoutPreemptively(
        Duration.ofMinutes(1),
        () -> {
          try {
            Table table = TestFiles.read(Data.options(), extension, file);
            assertThat(table.columns()).allMatch(column -> column.size() == table.rowCount());
            assertThat(table.print(3)).isNotEmpty();
          } catch (PanelException refusal) {
            assertThat(refusal.getMessage()).endsWith(".").doesNotContain("Exception");
          }
        });
  }
}
