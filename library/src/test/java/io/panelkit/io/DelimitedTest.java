package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.csv;
import static io.panelkit.io.TestFiles.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.Data;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class DelimitedTest {
  @Test
  void identifiersKeepTheirZerosAndDigits() {
    Table table =
        csv(
            "zip,card,huge\n"
                + "01001,9007199254740993,123456789012345678901\n"
                + "1001,9007199254740992,123456789012345678902\n");
    assertThat(values(table, "zip")).containsExactly("01001", "1001");
    assertThat(values(table, "card")).containsExactly(9007199254740993L, 9007199254740992L);
    assertThat(values(table, "huge"))
        .containsExactly("123456789012345678901", "123456789012345678902");
  }

  @Test
  void codesThatLookLikeExponentsStayCodes() {
    Table table = csv("cusip,x\n12345E10,125E3\n12345610,1.5\n");
    assertThat(values(table, "cusip")).containsExactly("12345E10", "12345610");
    assertThat(values(table, "x")).containsExactly(125_000.0, 1.5);
  }

  @Test
  void aFirstRowOfDataIsNeverTakenForTheHeader() {
    assertThat(csv("id,t,,\nA,1,2,3\nB,1,2,4\nC,1,2,4\n").rowCount()).isEqualTo(3);
    assertThat(csv(",name,x,y\na,b,NA,NaN\nc,d,1,2\n").rowCount()).isEqualTo(2);
    assertThat(csv("firm name,x\nacme,refused\nbolt,1\n").rowCount()).isEqualTo(2);
    assertThat(values(csv("name\nAcme Ltd\nBolt Inc\n"), "name"))
        .containsExactly("Acme Ltd", "Bolt Inc");
    assertRefused(() -> csv("A,1980,5\nB,1980,6\n"), "no header");
  }

  @Test
  void namibiaStaysAndMissingWordsGo() {
    Table table = csv("id,iso,sex,x\n1,NA,NA,NA\n2,ZA,male,1\n3,US,female,2\n");
    assertThat(values(table, "iso")).containsExactly("NA", "ZA", "US");
    assertThat(values(table, "sex")).containsExactly(null, "male", "female");
    assertThat(values(table, "x")).containsExactly(null, 1, 2);
  }

  @Test
  void rowsThatStartWithAHashAndYesNoColumnsAreLeftAlone() {
    Table table = csv("id,member,x\n#1,Y,1\n#2,N,2\n");
    assertThat(values(table, "id")).containsExactly("#1", "#2");
    assertThat(values(table, "member")).containsExactly("Y", "N");
  }

  @Test
  void quotesHoldSeparatorsQuotesAndLineEnds() {
    Table table = csv("name,x\n\"a, \"\"b\"\"\nc\",1\n5'11\",2\n\"Big\" Ltd,3\n");
    assertThat(values(table, "name")).containsExactly("a, \"b\"\nc", "5'11\"", "\"Big\" Ltd");
  }

  @Test
  void aLateDecimalZeroOrWordChangesTheWholeColumn() {
    String rows = "1,2,3,4.5\n".repeat(150_000);
    Table table = csv("a,b,c,d\n" + rows + "1.5,02,three,4.5\n" + rows);
    assertThat(table.doubleColumn("a").sum()).isEqualTo(300_001.5);
    assertThat(table.stringColumn("b").asSet()).containsOnly("2", "02");
    assertThat(table.stringColumn("c").get(150_000)).isEqualTo("three");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void largeFilesKeepTheirOrderAndCountTheirLines(String end) {
    StringBuilder text = new StringBuilder("id,note,size" + end);
    for (int row = 0; row < 60_000; row++) {
      text.append(row + ", \"a\"\"," + end + "b\"," + row % 7 + "\"" + end);
    }
    Table table = csv(text.toString());
    assertThat(table.intColumn("id").asIntArray()).isEqualTo(IntStream.range(0, 60_000).toArray());
    assertThat(table.stringColumn("note").asSet()).containsOnly("a\"," + end + "b");
    assertRefused(() -> csv(text + "1,2" + end), "Line 120002", "2 fields", "skipLines(120002)");
  }

  @Test
  void doublesAreRoundedAsJavaRoundsThem() {
    SplittableRandom random = new SplittableRandom(1);
    List<String> written = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      written.add(Double.toString(Math.scalb(random.nextDouble() - 0.5, random.nextInt(-80, 80))));
      written.add(
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(1, 25))
              .toPlainString());
    }
    Table table = csv("x\n" + String.join("\n", written));
    assertThat(table.doubleColumn("x").asDoubleArray())
        .isEqualTo(written.stream().mapToDouble(Double::parseDouble).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1,234.5|1234.5",
        "1.234,5|1234.5",
        "1 234,5|1234.5",
        "1'234.5|1234.5",
        "1,234,567|1234567",
        "12,34,567|1234567",
        "0,125|0.125",
        "1,5E-3|0.0015",
        "−2.5|-2.5",
        "(2.5)|-2.5",
        "2.5-|-2.5",
        "$1,234.50|1234.5",
        "2,5 €|2.5",
        "+.5|0.5",
        "１２|12"
      })
  void numbersAreReadAsPeopleWriteThem(String written, double value) {
    assertThat(csv("id;x\n1;" + written + "\n2;7\n").numberColumn("x").getDouble(0))
        .isEqualTo(value);
  }

  @Test
  void anAmbiguousNumberIsRefusedUnlessTheFileOrTheUserDecides() {
    String text = "id,x\n1,5\n2,\"1,234\"\n";
    assertRefused(
        () -> csv(text), "Column x, line 3", "\"1,234\"", "decimalPoint()", "decimalComma()");
    assertRefused(() -> csv("id;x\n1;1.234\n"), "Column x, line 2", "\"1.234\"");
    assertRefused(() -> csv("id\tx\n1\t1,234\n"), "Column x, line 2", "\"1,234\"");
    assertThat(values(csv(Data.options().decimalPoint(), text), "x")).containsExactly(5, 1234);
    assertThat(values(csv(Data.options().decimalComma(), text), "x")).containsExactly(5.0, 1.234);
    assertThat(values(csv("y;x\n2,5;1.234\n"), "x")).containsExactly(1234);
    assertThat(values(csv("y;x\n2,5;1,234\n"), "x")).containsExactly(1.234);
    assertThat(values(csv("y;x\n2.5;1,234\n"), "x")).containsExactly(1234);
    assertThat(values(csv("y\tx\n2\t1.234\n"), "x")).containsExactly(1.234);
  }

  @Test
  void anAmbiguousDateIsRefusedUnlessARowOrTheUserDecides() {
    String text = "id,day\n1,01/01/2020\n1,03/04/2020\n";
    LocalDate april = LocalDate.of(2020, 4, 3);
    LocalDate march = LocalDate.of(2020, 3, 4);
    assertRefused(
        () -> csv(text), "Column day, line 3", "03/04/2020", "dayFirst()", "monthFirst()");
    assertThat(values(csv(Data.options().dayFirst(), text), "day")).contains(april);
    assertThat(values(csv(Data.options().monthFirst(), text), "day")).contains(march);
    assertThat(values(csv(text + "1,13/04/2020\n"), "day")).contains(april);
    assertThat(values(csv(text + "1,04/13/2020\n"), "day")).contains(march);
    assertRefused(() -> csv(text + "1,04/13/2020\n1,13/04/2020\n"), "mixes", "line 4", "line 5");
    assertRefused(() -> csv(Data.options().dayFirst(), text + "1,04/13/2020\n"), "line 4");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, Côte d’Ivoire São Tomé Türkiye €",
    "windows-1251, Россия Казахстан Беларусь Украина",
    "GBK, 北京市 上海市 广东省 黑龙江省",
    "GBK, 挂撂季高挂撂季高挂",
    "Big5, 臺北市 高雄市 新竹縣 花蓮縣",
    "Shift_JIS, 東京都 北海道 さいたま市 トヨタ自動車",
    "EUC-KR, 서울특별시 부산광역시 경기도 강원도",
    "UTF-16LE, Côte 北京",
    "UTF-32, Côte 北京"
  })
  void theEncodingIsFound(String encoding, String names) {
    String mark = encoding.equals("UTF-32") ? "\ufeff" : "";
    Table table = csv(mark + "name,x\n" + names.replace(" ", ",1\n") + ",1\n", encoding);
    assertThat(values(table, "name")).containsExactly((Object[]) names.split(" "));
  }

  @Test
  void aStatedEncodingIsUsedAndChecked() {
    byte[] polish = "city,x\nŁódź,1\n".getBytes(Charset.forName("windows-1250"));
    assertThat(
            values(TestFiles.read(Data.options().encoding("windows-1250"), ".csv", polish), "city"))
        .containsExactly("Łódź");
    assertRefused(
        () -> TestFiles.read(Data.options().encoding("UTF-8"), ".csv", polish), "not UTF-8");
    assertRefused(() -> csv(Data.options().encoding("latin-99"), ""), "latin-99");
  }

  @Test
  void namesThatLookAlikeAreOneUnit() {
    Table table = csv("name,x\nCôte d'Ivoire,1\nCo\u0302te\u00a0d’Ivoire ,2\n");
    assertThat(values(table, "name")).containsOnly("Côte d'Ivoire");
  }

  @Test
  void rowNumbersOfRAndPandasDoNotPassForTheUnit() {
    assertThat(csv(",id,t\n0,7,1\n1,7,2\n").columnNames()).containsExactly("id", "t", "column1");
    Table table = csv("\"id\" \"t\"\n\"1\" 7 1\n\"2\" 7 2\n");
    assertThat(table.columnNames()).containsExactly("id", "t", "column1");
    assertThat(values(table, "id")).containsExactly(7, 7);
  }

  @Test
  void namesThatClashAreAllRenamed() {
    assertThat(csv("id,y,Y,y_1\n1,2,3,4\n").columnNames())
        .containsExactly("id", "y_2", "Y_3", "y_1");
  }

  @Test
  void rowsOfUnitsAndTotalsAreRefusedAndCanBeSkipped() {
    String text = "id,y,x\n,USD,kg\n1,2,3\n2,3,4\nTotal,5,7\n";
    assertRefused(() -> csv(text), "line 2", "USD", "skipLines(2)");
    assertRefused(() -> csv(Data.options().skipLines(2), text), "line 5", "skipLines(5)");
    assertThat(values(csv(Data.options().skipLines(2, 5), text), "id")).containsExactly(1, 2);
    assertThat(csv(Data.options().headerLine(2), "a,b\nc,d\n1,2\n").columnNames())
        .containsExactly("c", "d");
  }

  @Test
  void optionsSetAColumnsTypeAndMissingCodes() {
    String text = "zip,share,x,code\n007,5%,-99,1.10\n008,7.5%,refused,1.1\n009,1%,3,2\n";
    Table table =
        csv(Data.options().numbers("ZIP", "share").missing("-99", "refused").text("code"), text);
    assertThat(values(table, "zip")).containsExactly(7, 8, 9);
    assertThat(values(table, "share")).containsExactly(5.0, 7.5, 1.0);
    assertThat(values(table, "x")).containsExactly(null, null, 3);
    assertThat(values(table, "code")).containsExactly("1.10", "1.1", "2");
    assertThat(values(csv(Data.options().missing("-99"), "a,x\n1,-99.0\n2,1.5\n"), "x"))
        .containsExactly(null, 1.5);
    assertRefused(() -> csv(Data.options().numbers("x"), text), "Column x, line 3", "refused");
    assertRefused(() -> csv(Data.options().text("postcode"), text), "postcode", "zip");
  }

  @Test
  void brokenFilesAreRefused() {
    assertRefused(() -> csv(""), "empty");
    assertRefused(() -> csv("1,1980,2.5\n1,1981,3.5\n"), "no header", "line 1");
    assertRefused(() -> csv("id,t,y\n1,1,2\n1,2,1,234\n1,3,4\n"), "Line 3", "4 fields");
    assertRefused(() -> csv("id,t,y\n1,1,2\n1,2"), "Line 3", "cut short");
    assertRefused(() -> csv("id,t,y\nPeru,1,2\nSouth Af"), "Line 3", "cut short");
    assertRefused(() -> csv("id,name\n1,\"a\n2,b\n3,\"c\"\n"), "Line 2", "quote");
    assertRefused(() -> csv("<!DOCTYPE html>\n<p>Not found, sorry</p>\n"), "not delimited text");
    byte[] zipped = TestFiles.gzip("id,y\n1,2\n".getBytes(StandardCharsets.UTF_8));
    assertRefused(
        () -> TestFiles.read(Data.options(), ".gz", Arrays.copyOf(zipped, zipped.length - 5)),
        "cut short");
    assertRefused(() -> csv("a,".repeat(TableBounds.MAX_COLUMNS) + "b\n"), "limit is 120000");
  }

  @Test
  void aFileTooLargeForMemoryIsRefusedAfterItsFirstBlock() {
    byte[] start = ("a,b\n" + "1,2\n".repeat(400_000)).getBytes(StandardCharsets.UTF_8);
    StoredBytes terabytes =
        new StoredBytes("big.csv", 1L << 44, () -> new ByteArrayInputStream(start));
    assertThatThrownBy(() -> DelimitedReader.read(terabytes, ReadSettings.NONE))
        .hasMessageContaining("big.csv does not fit");
  }

  @Test
  void aMisspeltPathGetsTheNearestNames(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("firms.csv"), "a\n1\n");
    assertRefused(() -> Data.read(folder.resolve("firm.csv")).name(), "no file", "firms.csv");
    assertRefused(() -> Data.read(folder).name(), "not a file");
  }

  @Test
  void anInterruptStopsTheReading(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("firms.csv"), "a\n1\n");
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Data.read(file)).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void theCodebookNamesTypesPlainlyAndOmitsEmptyColumns() {
    Table book = Data.codebook(csv("a,b,c,d,e\nx,1,1.5,2020-01-31,true\ny,2,,2020-02-29,false\n"));
    assertThat(book.columnNames()).containsExactly("column", "type", "missing");
    assertThat(values(book, "type"))
        .containsExactly("text", "whole number", "number", "date", "true or false");
    assertThat(values(book, "missing")).containsExactly(0, 0, 1, 0, 0);
  }

  @Test
  void rowNamesNeverPassForTheUnit() {
    for (String name : List.of("rownames", "...1", "Unnamed: 0")) {
      assertThat(csv(name + ",id,t,y\n1,7,1,0.5\n2,7,2,1.5\n").columnNames())
          .containsExactly("id", "t", "y", name);
    }
    assertThat(csv(",id,t,y\nOHIO-1970,OHIO,1970,0.5\nOHIO-1971,OHIO,1971,1.5\n").columnNames())
        .containsExactly("id", "t", "y", "column1");
    assertThat(csv(",y1,y2\nOHIO,0.5,1\nUTAH,1.5,2\n").columnNames()).startsWith("column1");
    assertThat(csv(",a,b\n").columnNames()).containsExactly("a", "b");
  }

  @Test
  void variablesOverTheirYearsAreRefusedAsAHeader() {
    String rows = "country,1960,1961,1960,1961\nA,1.5,2.5,3,4\nB,1.5,2.5,3,4\n";
    for (String names : List.of(",gdp,gdp,pop,pop\n", ",gdp,,pop,\n")) {
      assertRefused(() -> csv(names + rows), "line 1 holds names", "line 2 their years");
    }
    assertThat(csv("id,year,year\nA,1990,1991\nB,1992,1993\nC,1990,1995\n").rowCount())
        .isEqualTo(3);
  }

  @Test
  void aLastRowOfAveragesIsNoUnit() {
    assertRefused(() -> csv("id,y1,y2\nA,1,2\nB,3,4\nAverage,2,3\n"), "skipLines(4)");
  }

  @Test
  void numbersWithUnitsOrFlagsAreNoFactor() {
    for (String suffix : List.of("k", " p", " kg")) {
      StringBuilder text = new StringBuilder("id,amount,grade\n");
      for (int i = 0; i < 60; i++) {
        text.append(i + "," + i + suffix + "," + (i % 12) + "ab".charAt(i % 2) + "\n");
      }
      Table table = csv(text.toString());
      assertThat(StrayWords.in(table.stringColumn("amount")).orElseThrow())
          .contains("line 2", "a unit or a flag");
      assertThat(StrayWords.in(table.stringColumn("grade"))).isEmpty();
    }
  }

  @Test
  void runsOfBlanksAndSpacesOfNoWidthSplitNoUnit() {
    String text = "name,x\nUS  Steel,1\nUS\u200b Steel,2\nUS\u2003\tSteel,\u200b3\n";
    assertThat(values(csv(text), "name")).containsOnly("US Steel");
    assertThat(values(csv(text), "x")).containsExactly(1, 2, 3);
    assertThat(values(csv(Data.options().text("name"), text), "name")).startsWith("US  Steel");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {",,USD m,1000", ",,2015=100,", "name,year,millions,USD", "text,year,index,1000"})
  void aRowOfUnitsIsNeitherDataNorTheHeader(String units) {
    String text =
        "Firm,Year,Gross investment,Market value\n" + units + "\na,1935,1.5,2\na,1936,2.5,3\n";
    assertRefused(() -> csv(text), "line 2", "skipLines(2)");
  }

  @ParameterizedTest
  @ValueSource(strings = {",", " ", "\t", ";"})
  void quotesThatREscapesAreReadWhereverTheyStand(String separator) {
    for (String name :
        List.of("12\" Pipe", "say \"hi\"", "12\"", "a\"" + separator.strip() + "b")) {
      for (int before : new int[] {0, 70_000}) {
        String row = "\"" + name.replace("\"", "\\\"") + "\"" + separator + "1\n";
        String plain = "\"plain\"" + separator + "2\n";
        Table table =
            csv(
                "\"name\""
                    + separator
                    + "\"x\"\n"
                    + plain.repeat(before)
                    + row
                    + plain
                    + row
                    + plain.repeat(before));
        assertThat(table.columnNames()).containsExactly("name", "x");
        assertThat(table.stringColumn(0).asSet()).containsOnly(name, "plain");
        assertThat(table.rowCount()).isEqualTo(2 * before + 3);
      }
    }
  }

  @Test
  void aBackslashMayEndAStandardField() {
    assertThat(values(csv("path,x\n\"C:\\data\\\",1\n\"D:\\\",2\n"), "path"))
        .containsExactly("C:\\data\\", "D:\\");
    assertThat(values(csv("name,x\n\"a\\\"\"b\",1\n"), "name")).containsExactly("a\\\"b");
  }

  @Test
  void namesInBracketsAreNoMarkupButJsonIs() {
    for (String separator : List.of(",", " ", "\t", ";")) {
      assertThat(csv("<TICKER>,<DATE>\na,1\nb,2\n".replace(",", separator)).columnNames())
          .containsExactly("<TICKER>", "<DATE>");
    }
    assertThat(csv("[id],[t]\na,1\n").rowCount()).isEqualTo(1);
    for (String text :
        List.of("[[\"a\", 1], [\"b\", 2]]", "[1, 2, 3]", "<table><tr><td>1,2</td></tr></table>")) {
      assertRefused(() -> csv(text), "not delimited text");
    }
  }

  @Test
  void optionsShowWhatTheyHold() {
    assertThat(Data.options().separator('\t').dayFirst().skipLines(2, 5).text("zip"))
        .hasToString(
            "Data.options().separator('\\t').dayFirst().skipLines(2, 5).text(\"zip\"): end it with"
                + " read(path).");
  }
}
