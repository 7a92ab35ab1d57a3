package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.csv;
import static io.panelkit.io.TestFiles.fixture;
import static io.panelkit.io.TestFiles.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import io.panelkit.Datasets;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class WriteTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"dta", "csv", "xlsx"})
  void everyValueComesBack(String format) {
    LocalDateTime moment = LocalDateTime.of(2020, 2, 29, 23, 59, 58, 123_000_000);
    Table table =
        Table.create(
            StringColumn.create("name", "Côte, \"d\"", "=1+1", "", "a\nb_x0041_ 北京 😀"),
            IntColumn.create("small", 101, -127, Integer.MIN_VALUE, 0),
            IntColumn.create("large", Integer.MAX_VALUE, -32_768, Integer.MIN_VALUE, 0),
            DoubleColumn.create("x", 0.1 + 0.2, -1e-300, Double.NaN, 1.234),
            DoubleColumn.create("single", 0.1f, -0.000001f, Double.NaN, 2.5),
            DateColumn.create(
                "day",
                LocalDate.of(2020, 2, 29),
                LocalDate.of(1850, 1, 1),
                null,
                LocalDate.of(1959, 12, 31)),
            DateTimeColumn.create(
                "moment", moment, moment.minusYears(100), null, moment.withNano(0).withSecond(0)),
            StringColumn.create("essay", "é".repeat(3000), "", "01001", "é".repeat(3000)));
    Table back = saved(table, format);
    assertThat(back.columnNames()).isEqualTo(table.columnNames());
    for (String name : List.of("name", "small", "x", "single", "day", "moment", "essay")) {
      assertThat(values(back, name)).as(name).isEqualTo(values(table, name));
    }
    assertThat(back.numberColumn("large").asDoubleArray())
        .containsExactly(Integer.MAX_VALUE, -32_768, Double.NaN, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dta", "csv", "xlsx"})
  void longIdentifiersAndQuartersKeepTheirMeaning(String format) {
    Table table = Data.read(fixture("panel.dta")).first(8);
    table.addColumns(
        LongColumn.create("card", LongStream.range(0, 8).map(i -> 9_007_199_254_740_993L + i)));
    Table back = saved(table, format);
    assertThat(back.column("card").getUnformattedString(0)).isEqualTo("9007199254740993");
    assertThat(back.column("t").getString(4)).isEqualTo("2020q1");
  }

  @Test
  void everyDoubleSurvivesText() {
    SplittableRandom random = new SplittableRandom(1);
    double[] numbers = new double[200_000];
    Arrays.setAll(
        numbers,
        i ->
            i % 2 == 0
                ? (random.nextLong() >> random.nextInt(64)) / Math.pow(10, random.nextInt(9))
                : Math.scalb(random.nextDouble() - 0.5, random.nextInt(-80, 80)));
    for (int power = -8; power < 18; power++) {
      double ten = Double.parseDouble("1e" + power);
      System.arraycopy(
          new double[] {Math.nextDown(ten), ten, Math.nextUp(ten)}, 0, numbers, 3 * (power + 8), 3);
    }
    assertThat(
            saved(Table.create(DoubleColumn.create("x", numbers)), "csv")
                .doubleColumn(0)
                .asDoubleArray())
        .isEqualTo(numbers);
  }

  @Test
  void stataKeepsLabels() {
    Table table = Data.read(fixture("types-118-big.dta"));
    ColumnNotes race = ColumnNotes.of(saved(table, "dta").column("race"));
    assertThat(race.label()).isEqualTo("Déclaré");
    assertThat(race.valueLabels()).isEqualTo(Map.of(1, "white", 2, "black", 3, "métis"));
  }

  @Test
  void aNameThatStataRefusesBecomesTheLabel() {
    Table back =
        saved(
            csv("Country Name,Country_Name,in,1st (%)," + "x".repeat(40) + "\na,b,1,2,3\n"), "dta");
    assertThat(back.columnNames())
        .containsExactly("Country_Name_2", "Country_Name", "v_in", "v_1st", "x".repeat(32));
    assertThat(values(Data.codebook(back), "label"))
        .containsExactly("Country Name", null, "in", "1st (%)", "x".repeat(40));
  }

  @Test
  void theMapOfAStataFilePointsAtItsSections() throws IOException {
    Path file = folder.resolve("map.dta");
    Data.write(Data.read(fixture("types-118-big.dta")), file);
    String raw = Files.readString(file, StandardCharsets.ISO_8859_1);
    ByteBuffer map =
        ByteBuffer.wrap(Files.readAllBytes(file))
            .order(ByteOrder.LITTLE_ENDIAN)
            .position(raw.indexOf("<map>") + 5);
    for (String tag :
        "stata_dta map variable_types varnames sortlist formats value_label_names variable_labels characteristics data strls value_labels /stata_dta"
            .split(" ")) {
      assertThat(map.getLong()).as(tag).isEqualTo(raw.indexOf("<" + tag + ">"));
    }
    assertThat(map.getLong()).isEqualTo(raw.length());
  }

  @Test
  void anotherReaderFindsTextAndNumbersInAWorkbook() throws IOException {
    Path file = folder.resolve("cells.xlsx");
    Data.write(csv("name,x\n=1+1,2.5\n"), file);
    try (ReadableWorkbook book = new ReadableWorkbook(file.toFile())) {
      Row row = book.getFirstSheet().read().get(1);
      assertThat(row.getCell(0).getType()).isEqualTo(CellType.STRING);
      assertThat(row.getCell(1).asNumber().doubleValue()).isEqualTo(2.5);
    }
  }

  @Test
  void aFailedWriteLeavesTheOldFile() throws IOException {
    Path book = Files.writeString(folder.resolve("old.xlsx"), "old");
    Path stata = Files.writeString(folder.resolve("old.dta"), "old");
    Table essay = Table.create(StringColumn.create("essay", "a", "x".repeat(40_000)));
    assertRefused(() -> Data.write(essay, book), "Column essay, row 2", ".dta");
    assertRefused(
        () -> Data.write(Table.create(IntColumn.indexColumn("i", 1 << 20, 0)), book), "1,048,575");
    assertRefused(
        () -> Data.write(Table.create(DoubleColumn.create("x", 1e308)), stata), "Column x, row 1");
    assertThat(book).hasContent("old");
    assertThat(stata).hasContent("old");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void badArgumentsAreNamed() {
    Table table = Datasets.grunfeld();
    assertRefused(() -> Data.write(table, folder.resolve("a.sav")), ".dta, .csv, .xlsx");
    assertRefused(() -> Data.write(null, folder.resolve("a.csv")), "table is null");
    assertRefused(() -> Data.write(table, (String) null), "null");
    assertRefused(() -> Data.write(Table.create(), folder.resolve("a.csv")), "no columns");
    assertRefused(() -> Data.read((String) null).name(), "null");
  }

  private Table saved(Table table, String format) {
    Path file = folder.resolve("saved." + format);
    Data.write(table, file);
    return Data.read(file);
  }
}
