package io.panelkit.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class TimeDoubtsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "2019.8 2019.9 2019.10, 0",
    "2019.10 2019.11 2019.12 2020.1, 0",
    "1911 1912 2001, 1",
    "9911 9912 0001, 1",
    "1909 1912 2003, 1",
    "1119 1219 120, 1",
    "112019 122019 12020, 0",
    "30112019 31122019 31012020, 0",
    "12302019 12312019 01012020, 0",
    "191130 191231 200131, 1",
    "191101 191201 200101, 1",
    "13149 13515 13880 14245, 0",
    "2019.875 2019.958 2020.042, 0",
    "2019.625 2019.875 2020.125, 0",
    "FY1998/99 FY1999/00 FY2000/01, 0",
    "FY98-99 FY99-00 FY00-01, 0"
  })
  void consecutivePeriodsKeepTheirLags(String times, int warnings) throws IOException {
    PanelIndex index = index("id,t\na," + times.replace(" ", "\na,") + "\n");
    int rows = index.rows();
    assertThat(IntStream.range(0, rows).map(index::tableRow)).isSorted();
    assertThat(index.lagged(1)).isEqualTo(IntStream.range(-1, rows - 1).toArray());
    assertThat(index.warnings()).hasSize(warnings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1901 1911 2001 2011",
        "1910 2010",
        "101 102 201 202 301 302",
        "1 2 101",
        "21700 21701 21900"
      })
  void otherNumbersStayAsTheyAre(String times) {
    double[] numbers = Stream.of(times.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(TimeColumn.read(DoubleColumn.create("t", numbers)).ticks()).isEqualTo(numbers);
  }

  @Test
  void monthsThatHaveLostTheirOctoberAreNotReadSilently() {
    assertThat(TimeColumn.read(DoubleColumn.create("t", 2019.8, 2019.9, 2019.1)).warnings())
        .singleElement()
        .asString()
        .contains("October");
    assertThatThrownBy(() -> TimeColumn.read(DoubleColumn.create("t", 2019.9, 2019.1, 2019.11)))
        .hasMessageContaining("2019m10");
  }

  @ParameterizedTest
  @CsvSource({"1951, 1952, 2001", "1903, 1904, 2001", "193, 194, 201"})
  void shortCodesOfWeeksAndQuartersDoNotLoseALagSilently(int first, int last, int next)
      throws IOException {
    assertThat(index("id,t\na," + first + "\na," + last + "\na," + next + "\n").warnings())
        .singleElement()
        .asString()
        .contains("from " + last + " to " + next);
  }

  @Test
  void theClockIsIgnoredWhereEachUnitHasOneRowADay() throws IOException {
    String rows =
        "id,t\na,2020-01-01 09:12\na,2020-01-02 10:03\nb,2020-01-01 16:00\nb,2020-01-02 08:41\n";
    assertThat(index(rows).lagged(1)).containsExactly(-1, 0, -1, 2);
    assertThat(index(rows).timeline().frequency()).isEqualTo("daily");
    assertThat(index("id,t\na,2020-01-01 09:00\na,2020-01-01 10:00\n").lagged(1))
        .containsExactly(-1, 0);
  }

  @Test
  void yearsThatEndInDifferentMonthsAreExplained() throws IOException {
    StringBuilder rows = new StringBuilder("id,t\n");
    for (int year = 2000; year < 2012; year++) {
      rows.append("a," + year + "-03-31\nb," + year + "-06-30\n");
    }
    PanelIndex none = index(rows.toString());
    assertThat(none.timeline().advice("t"))
        .contains("quarterly", "unit a", "no row has a lag", "fiscal year");
    assertThat(none.warnings()).isEmpty();
    assertThat(index(rows + "a,2011-06-30\n").warnings())
        .singleElement()
        .asString()
        .contains("only 1 of 25 rows");
  }

  @Test
  void unitsThatAreEqualOnlyAsNumbersAreRefused() throws IOException {
    String rows = "id,t,price\n1.1,1,1.5\n1.10,2,1.50\n";
    assertThatThrownBy(() -> index(rows)).hasMessageContainingAll("1.1 and 1.10", "text(\"id\")");
    Path file = folder.resolve("panel.csv");
    assertThat(Frame.of(Data.options().text("id").read(file), "id", "t").index().units())
        .isEqualTo(2);
    assertThat(Frame.of(Data.options().numbers("id").read(file), "id", "t").index().units())
        .isEqualTo(1);
    assertThat(Coding.of(Data.read(file).column("price")).levels()).isEqualTo(1);
  }

  @Test
  void aUnitThatChangesItsLetterCaseIsNamed() throws IOException {
    assertThat(index("id,t\nAcme,1\nACME,2\n").warnings())
        .singleElement()
        .asString()
        .contains("\"ACME\" and \"Acme\"");
    assertThat(index("id,t\naB,1\nAb,1\n").warnings()).isEmpty();
  }

  @Test
  void unitsWithoutADictionaryAreIndexed() {
    int units = 70_000;
    Table table =
        Table.create(
            StringColumn.create(
                "id", IntStream.range(0, 2 * units).mapToObj(row -> "p" + row % units)),
            IntColumn.create("t", IntStream.range(0, 2 * units).map(row -> row / units)));
    assertThat(Coding.hasKeys(table.stringColumn(0))).isFalse();
    assertThat(Frame.of(table, "id", "t").index().units()).isEqualTo(units);
  }

  private PanelIndex index(String text) throws IOException {
    return Frame.of(Data.read(Files.writeString(folder.resolve("panel.csv"), text)), "id", "t")
        .index();
  }
}
