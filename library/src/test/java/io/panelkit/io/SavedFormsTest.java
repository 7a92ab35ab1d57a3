package io.panelkit.io;

import static io.panelkit.io.TestFiles.assertRefused;
import static io.panelkit.io.TestFiles.csv;
import static io.panelkit.io.TestFiles.fixture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.Data;
import io.panelkit.Model;
import io.panelkit.Panel;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** However a panel was saved, it gives the fit of the same numbers put in a table by hand. */
class SavedFormsTest {
  private static final int ROWS = 240;
  private static final IntFunction<String> COUNT = Integer::toString;

  private static int unit(int row) {
    return 1 + row / 8;
  }

  private static double y(int row) {
    int t = row % 8;
    return (unit(row) * 7919 + t * t * unit(row) * 613 + t * 104_729) % 9973 / 4.0;
  }

  private static int x(int row) {
    int t = row % 8;
    return (unit(row) * unit(row) * 31 + t * t * t * 577 + unit(row) * t * 17) % 4999;
  }

  private static Table byHand() {
    return Table.create(
        IntColumn.create("id", IntStream.range(0, ROWS).map(SavedFormsTest::unit)),
        IntColumn.create("t", IntStream.range(0, ROWS).map(row -> row % 8)),
        DoubleColumn.create("y", IntStream.range(0, ROWS).mapToDouble(SavedFormsTest::y)),
        IntColumn.create("x", IntStream.range(0, ROWS).map(SavedFormsTest::x)));
  }

  private static String text(String format, Locale locale, IntFunction<String> time) {
    String separator = format.contains(";") ? ";" : ",";
    return String.join(separator, "id", "t", "y", "x")
        + "\n"
        + IntStream.range(0, ROWS)
            .mapToObj(
                r -> String.format(locale, format, unit(r), time.apply(r % 8), y(r), x(r)) + "\n")
            .collect(Collectors.joining());
  }

  private static String text(String format) {
    return text(format, Locale.US, COUNT);
  }

  private static String clean() {
    return text("%d,%s,%.2f,%d");
  }

  private static void assertSameFit(Table table, Table expected) {
    var fit = Panel.of(table).model("y ~ x").dynamic().collapse().gmm();
    var wanted = Panel.of(expected).model("y ~ x").dynamic().collapse().gmm();
    assertThat(fit.nobs()).isEqualTo(wanted.nobs());
    for (String term : List.of("L1.y", "x")) {
      assertThat(fit.coef(term)).isCloseTo(wanted.coef(term), within(1e-10));
      assertThat(fit.se(term)).isCloseTo(wanted.se(term), within(1e-10));
    }
  }

  private static Named<Supplier<Table>> form(String name, Supplier<Table> table) {
    return Named.of(name, table);
  }

  static Stream<Named<Supplier<Table>>> forms() {
    String accents = text("Société %d,%s,%.2f,%d");
    return Stream.of(
        form("clean", () -> csv(clean())),
        form("byte-order mark", () -> csv("\ufeff" + clean())),
        form("UTF-16 with tabs", () -> csv("\ufeff" + accents.replace(',', '\t'), "UTF-16LE")),
        form("UTF-16, big-endian", () -> csv(accents, "UTF-16")),
        form("Windows code page", () -> csv(accents, "windows-1252")),
        form(
            "gzip",
            () ->
                TestFiles.read(
                    Data.options(),
                    ".csv.gz",
                    TestFiles.gzip(clean().getBytes(StandardCharsets.UTF_8)))),
        form("decimal commas", () -> csv(text("%d;%s;%.2f;%d", Locale.GERMANY, COUNT))),
        form("thousands points", () -> csv(text("%d;%s;%,.2f;%,d", Locale.GERMANY, COUNT))),
        form("thousands spaces", () -> csv(text("%d;%s;%,.2f;%,d", Locale.FRANCE, COUNT))),
        form("thousands commas", () -> csv(text("%d,%s,\"%,.2f\",\"%,d\""))),
        form("quoted decimal commas", () -> csv(text("%d,%s,\"%.2f\",%d", Locale.GERMANY, COUNT))),
        form("exponents", () -> csv(text("%d,%s,%.8E,%d"))),
        form("CRLF", () -> csv(clean().replace("\n", "\r\n"))),
        form("doubled CR", () -> csv(clean().replace("\n", "\r\r\n"))),
        form("bars", () -> csv(clean().replace(',', '|'))),
        form("aligned with spaces", () -> csv(text("%4d,%3s,%9.2f,%6d ").replace(',', ' '))),
        form("title", () -> csv("Wages, 2019 to 2020\nExported,2021-01-01\n\n" + clean())),
        form(
            "title with commas over semicolons",
            () -> csv("Wages, all\n" + text("%d;%s;%.2f;%d", Locale.GERMANY, COUNT))),
        form("title as wide as the table", () -> csv("Wages, hours, age, and sex\n" + clean())),
        form("wider title", () -> csv("Wages, hours, age, sex, race\n\n" + clean())),
        form("comments", () -> csv("# id, t, y, x\n# made in 2021\n" + clean())),
        form("source below", () -> csv(clean() + "Source: a survey, 2021\n")),
        form("padded title", () -> csv("Wages,,,\n,,,\n" + clean() + ",,,\n,,,\n")),
        form("groups above the names", () -> csv("Keys,Keys,Values,Values\n" + clean())),
        form(
            "notes below",
            () -> csv(clean() + ",,,\nData from a survey,,,\nLast updated: 2021,,,\n")),
        form("empty rows", () -> csv(clean().replace("\n2,", "\n\n \n,,,\n2,"))),
        form("spaces", () -> csv(clean().replace(",", " , ").replace("\n", " \n "))),
        form("all quoted", () -> csv(clean().replaceAll("[^,\n]+", "\"$0\""))),
        form("separator hint", () -> csv("sep=;\n" + clean().replace(',', ';'))),
        form("trailing separator", () -> csv(clean().replace("\n", ",\n"))),
        form("leading zeros", () -> csv(text("%05d,%s,%.2f,%d"))),
        form("long identifiers", () -> csv(text("900719925474099%03d,%s,%.2f,%d"))),
        form("Stata", () -> Data.read(fixture("panel.dta"))),
        form(
            "Stata, gzipped",
            () ->
                TestFiles.read(
                    Data.options(), ".dta.gz", TestFiles.gzip(TestFiles.bytes("panel.dta")))),
        form("Excel", () -> Data.read(fixture("panel.xlsx"))),
        form("Excel with merged units", () -> Data.read(fixture("merged.xlsx"))));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void eachFormGivesTheSameFit(Supplier<Table> form) {
    assertSameFit(form.get(), byHand());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "..", "NA", "N/A", "NaN", "#N/A", ".a", "null"})
  void eachMissingWordGivesTheSameFit(String word) {
    Table expected = byHand();
    expected.column("x").setMissing(7);
    assertSameFit(csv(clean().replace("," + x(7) + "\n2,0,", "," + word + "\n2,0,")), expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 yyyy-MM",
        "1 yyyy'm'M",
        "1 yyyy'M'MM",
        "1 yyyyMM",
        "1 MMM-yy",
        "1 MMMM yyyy",
        "1 MM/yyyy",
        "1 yyyy-MM-dd",
        "1 dd/MM/yyyy",
        "1 M/d/yy",
        "1 dd.MM.yyyy",
        "1 ddMMMyyyy",
        "1 yyyyMMdd",
        "1 yyyy-MM-dd '00:00:00'",
        "1 yyyy-MM-dd'T23:59:59Z'",
        "1 MMM d, yyyy",
        "3 yyyy'Q'Q",
        "3 yyyy'q'Q",
        "3 yyyy-'Q'Q",
        "3 'Q'Q yyyy",
        "3 yyyyQ",
        "3 yyyy.Q",
        "3 yyyy/MM/dd",
        "12 yyyy",
        "12 d MMM yyyy",
        "12 'FY'yyyy"
      })
  void eachSpellingOfMonthEndsGivesTheSameFit(String monthsAndPattern) {
    String[] parts = monthsAndPattern.split(" ", 2);
    DateTimeFormatter pattern = DateTimeFormatter.ofPattern(parts[1], Locale.US);
    IntFunction<String> time =
        t ->
            LocalDate.of(1999, 10, 31)
                .plusMonths((long) t * Integer.parseInt(parts[0]))
                .format(pattern);
    assertSameFit(csv(text("%d,\"%s\",%.2f,%d", Locale.US, time)), byHand());
  }

  @Test
  void aNameInAnotherLetterCaseIsFound() {
    var fit =
        Panel.of(csv(clean().replace("id,t,y,x", "ID,T,Y,X")), "id", "t")
            .model("y ~ x")
            .dynamic()
            .gmm();
    assertThat(fit.coef("x"))
        .isEqualTo(Panel.of(byHand()).model("y ~ x").dynamic().gmm().coef("x"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"y ~ x", "x ~ y", "y ~ L.x", "y ~ log(x)", "y ~ x:t"})
  void aStrayWordIsPointedAt(String formula) {
    String text = "Title\n" + clean().replace("," + x(7) + "\n2,0,", ",refused\n2,0,");
    Model model = Panel.of(csv(text)).model(formula);
    assertRefused(() -> model.dynamic().gmm().nobs(), "Column x, line 10", "missing(\"refused\")");
  }

  @Test
  void aStrayWordInATableMadeByHandIsFoundByItsRow() {
    Table table = byHand();
    table.replaceColumn("x", table.column("x").asStringColumn().setName("x").set(7, "?"));
    assertRefused(
        () -> Panel.of(table).model("y ~ x").dynamic().gmm().nobs(), "row 8", "\"?\"", "i.x");
  }

  @Test
  void categoriesThatLookLikeNumbersStayAFactor() {
    for (String levels : List.of("1,2,3+,3+", "01,02,03", "a,b,1")) {
      assertThat(StrayWords.in(StringColumn.create("kids", levels.split(",")))).isEmpty();
    }
    assertThat(StrayWords.in(StringColumn.create("rate", "1.5%", "2%", "3%"))).isPresent();
  }
}
