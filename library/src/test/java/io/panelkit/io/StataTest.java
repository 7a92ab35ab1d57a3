package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.fixture;
import static io.panelkit.io.TestFiles.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import io.panelkit.Panel;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class StataTest {
  static Stream<String> files() {
    return Stream.of(113, 114, 115, 117, 118, 119)
        .flatMap(
            release ->
                Stream.of("little", "big").map(order -> "types-" + release + "-" + order + ".dta"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void everyTypeIsReadAsItWasWritten(String file) {
    Table table = Data.read(fixture(file));
    assertThat(values(table, "b")).containsExactly(-127, 100, 1, null, null, null);
    assertThat(values(table, "h")).containsExactly(-32767, 32740, 1, null, null, null);
    assertThat(values(table, "i")).containsExactly(-2147483647, 2147483620, 1, null, null, null);
    assertThat(values(table, "f"))
        .containsExactly((double) -0.1f, (double) 1.5e38f, 1.0, null, null, null);
    assertThat(values(table, "d")).containsExactly(-0.1, 8.5e307, 1.0, null, null, null);
    assertThat(values(table, "name")).containsExactly("Côte", "NA", "01001", null, "b", "Côte");
    assertThat(values(table, "race")).containsExactly(1, 2, 3, 4, 2, 1);
    assertThat(values(table, "day"))
        .startsWith(
            LocalDate.of(2019, 7, 1), LocalDate.of(2019, 10, 1), LocalDate.of(1959, 10, 1), null);
    assertThat(values(table, "moment"))
        .startsWith(LocalDateTime.of(2019, 7, 1, 10, 30, 15))
        .containsNull();
    assertThat(values(table, "month")).startsWith(714, 717, -3, null);
    assertThat(table.column("month").getString(0)).isEqualTo("2019m7");
    assertThat(table.column("quarter").getString(2)).isEqualTo("1959q4");
    Table codebook = Data.codebook(table);
    assertThat(codebook.getString(6, "label")).isEqualTo("Déclaré");
    assertThat(codebook.getString(6, "values")).isEqualTo("1 = white; 2 = black; 3 = métis");
    if (file.compareTo("types-117") > 0) {
      String essay = "é" + "x".repeat(3000);
      assertThat(values(table, "essay"))
          .containsExactly(essay, null, "short", "short", "other", essay);
    }
  }

  @Test
  void labelsNameAFactorsLevelsEvenAfterFilteringAndSorting() {
    Table all = Data.read(fixture("panel.dta"));
    Table some = all.where(all.intColumn("id").isGreaterThan(2)).sortOn("y").copy();
    var fit = Panel.of(some).model("y ~ x + i.race").dynamic().gmm();
    assertThat(fit.toString()).contains("black.race", "métis.race", "quarterly");
    assertThat(fit.coef("2.race")).isFinite();
    assertThat(Panel.of(some).model("y ~ race").dynamic().gmm().coef("race")).isFinite();
  }

  @Test
  void aHeaderThatClaimsMoreRowsThanTheFileHoldsIsRefused() {
    byte[] file = TestFiles.bytes("types-114-big.dta");
    file[6] = 0x70;
    assertRefused(() -> TestFiles.read(Data.options(), ".dta", file), "claims 1879048198 rows");
  }

  @Test
  void otherFormatsAreNamed() {
    byte[] file = TestFiles.bytes("types-114-big.dta");
    file[0] = 105;
    assertRefused(() -> TestFiles.read(Data.options(), ".dta", file), "format 105", "saveold");
  }

  @Test
  void everyTruncationOfATaggedFileIsRefused() {
    byte[] file = TestFiles.bytes("types-117-little.dta");
    for (int length = 0; length < file.length; length += 13) {
      byte[] part = Arrays.copyOf(file, length);
      assertRefused(() -> TestFiles.read(Data.options(), ".dta", part), "cut short");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"old-108.dta", "old-110.dta"})
  void theFormatsThatRsForeignWritesAreRead(String file) {
    Table table = Data.read(fixture(file));
    assertThat(values(table, "id")).containsExactly(2_147_483_630, -5, null);
    assertThat(values(table, "flag")).containsExactly(1, null, 0);
    assertThat(values(table, "x")).containsExactly(-0.1, null, 1e300);
    assertThat(values(table, "name")).containsExactly("Acme", "b", "01001");
    assertThat(ColumnNotes.of(table.column("race")).valueLabels())
        .isEqualTo(Map.of(1, "white", 2, "black"));
  }

  /** Stata 18's formats are laid out as 118 and 119 are. An alias has a type, and no bytes. */
  @ParameterizedTest
  @ValueSource(ints = {120, 121})
  void aliasesArePassedOver(int release) {
    String older = "types-" + (release - 2) + "-little.dta";
    int countWidth = release == 121 ? 4 : 2;
    String file =
        new String(TestFiles.bytes(older), StandardCharsets.ISO_8859_1)
            .replace("<release>" + (release - 2), "<release>" + release)
            .replace("<K>" + (char) 12, "<K>" + (char) 13)
            .replace("</variable_types>", "\u00f5\u00ff</variable_types>");
    for (Map.Entry<String, Integer> field :
        Map.of(
                "varnames",
                129,
                "sortlist",
                countWidth,
                "formats",
                57,
                "value_label_names",
                129,
                "variable_labels",
                321)
            .entrySet()) {
      String end = "</" + field.getKey() + ">";
      file = file.replace(end, "a" + "\0".repeat(field.getValue() - 1) + end);
    }
    Table table =
        TestFiles.read(Data.options(), ".dta", file.getBytes(StandardCharsets.ISO_8859_1));
    Table expected = Data.read(fixture(older));
    assertThat(table.columnNames()).isEqualTo(expected.columnNames());
    expected
        .columnNames()
        .forEach(name -> assertThat(values(table, name)).isEqualTo(values(expected, name)));
  }
}
