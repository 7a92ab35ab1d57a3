package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.fixture;
import static io.panelkit.io.TestFiles.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import java.nio.file.Path;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ExcelTest {
  private final Path book = fixture("sheets.xlsx");

  @Test
  void theTableIsFoundAmongNotesTitlesAndEmptyRows() {
    Table table = Data.read(book);
    assertThat(table.name()).isEqualTo("sheets (Data)");
    assertThat(table.columnNames())
        .containsExactly("zip", "month", "sales", "typed", "country", "listed");
    assertThat(values(table, "zip")).containsExactly("01001", "01001", "20002");
    assertThat(values(table, "month"))
        .startsWith(LocalDate.of(2019, 1, 31), LocalDate.of(2019, 2, 28));
    assertThat(values(table, "sales")).containsExactly(1.234, null, null);
    assertThat(values(table, "typed")).containsExactly(1234.5, 2.5, 7.0);
    assertThat(values(table, "country")).containsExactly("NA", "NA", "ZA");
    assertThat(values(table, "listed")).containsExactly(true, false, null);
  }

  @Test
  void aSheetIsChosenByName() {
    assertThat(Data.options().sheet("notes").read(book).columnNames())
        .containsExactly("Made-up values");
    assertRefused(
        () -> Data.options().sheet("2020").read(book).name(), "2020", "\"Notes\", \"Data\"");
    assertRefused(() -> Data.options().sheet("Empty").read(book).name(), "is empty");
  }

  @Test
  void aFormulaWithoutItsResultIsNotTakenForAMissingValue() {
    assertRefused(() -> Data.options().sheet("Formulas").read(book).name(), "Cell B2", "=A2*2");
  }
}
