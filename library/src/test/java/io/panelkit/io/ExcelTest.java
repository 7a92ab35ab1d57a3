package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.fixture;
import static io.panelkit.io.TestFiles.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.panelkit.Data;
import io.panelkit.Panel;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  @Test
  void aColumnThatIsNotFoundMayBeOnAnotherSheet() {
    assertRefused(
        () -> Panel.of(Data.read(book), "firm", "year").toString(), "\"Notes\"", "sheet(");
  }

  @Test
  void aStrictWorkbookHasIsoDatesAndPartsOfAnyName() {
    Table table =
        strict(
            "<c t='d'><v>2020-02-29T00:00:00Z</v></c><c t='d'><v>2020-02-29T10:30:00.000</v></c><c"
                + " s='1'><v>43890</v></c>");
    assertThat(values(table, "a")).containsExactly(LocalDate.of(2020, 2, 29));
    assertThat(values(table, "b")).containsExactly(LocalDateTime.of(2020, 2, 29, 10, 30));
    assertThat(values(table, "c")).containsExactly(LocalDate.of(2020, 2, 29));
  }

  @Test
  void escapesAreDecodedFromLeftToRight() {
    Table table =
        strict(
            "<c t='s'><v>0</v></c><c t='str'><f t='shared'"
                + " si='0'>'US$'!A1</f><v>Acme_x000D_</v></c><c><f t='array'"
                + " ref='C2'>SUM(A1)</f><v>2.5</v></c>");
    assertThat(values(table, "a")).containsExactly("_x0041_A");
    assertThat(values(table, "b")).containsExactly("Acme");
    assertThat(values(table, "c")).containsExactly(2.5);
  }

  /** A Strict workbook with columns a, b and c, whose conditional format renumbers a date's. */
  private static Table strict(String cells) {
    String types = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    String main = " xmlns='http://purl.oclc.org/ooxml/spreadsheetml/main' xmlns:r='" + types + "'>";
    String link = "<Relationship Id='%s' Type='" + types + "/%1$s' Target='%s'/>";
    String header =
        Stream.of("a", "b", "c")
            .map("<c t='inlineStr'><is><t>%s</t></is></c>"::formatted)
            .collect(Collectors.joining());
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml", "<Types/>",
            "_rels/.rels",
                "<Relationships>"
                    + link.formatted("officeDocument", "/in/book.xml")
                    + "</Relationships>",
            "in/_rels/book.xml.rels",
                "<Relationships>"
                    + link.formatted("worksheet", "./cells.xml")
                    + link.formatted("styles", "../looks.xml")
                    + link.formatted("sharedStrings", "words.xml")
                    + "</Relationships>",
            "in/book.xml",
                "<workbook"
                    + main
                    + "<sheets><sheet name='S' r:id='worksheet'/></sheets></workbook>",
            "in/words.xml",
                "<sst"
                    + main
                    + "<si><r><t>_x005F_x0041_</t></r><r><t>_x0041_</t></r><rPh><t>ei</t></rPh></si></sst>",
            "looks.xml",
                "<styleSheet"
                    + main
                    + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs><dxfs><dxf><numFmt"
                    + " numFmtId='14' formatCode='0.00%'/></dxf></dxfs></styleSheet>",
            "in/cells.xml",
                "<worksheet"
                    + main
                    + "<sheetData><row>"
                    + header
                    + "</row><row>"
                    + cells
                    + "</row></sheetData></worksheet>");
    return TestFiles.read(Data.options(), ".xlsx", TestFiles.zip(parts));
  }
}
