package io.panelkit;

import static io.panelkit.Refusals.refused;
import static io.panelkit.Tables.row;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.panelkit.io.ColumnNotes;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.ShortColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.api.TimeColumn;
import tech.tablesaw.columns.Column;

/** The verbs that change data. Figures on the bundled data are from pandas and statsmodels. */
class ChangingDataTest {
  private static final Percentage CLOSE = withinPercentage(1e-4);
  private static final Panel WAGES = Panel.of(Datasets.named("wagepan"));
  private static final Panel WOMEN = Panel.of(Datasets.nlswork());

  /** Out of order, with a missing value, a missing group and a row with no time. */
  private static final Panel SMALL =
      Panel.of(
          Tables.of(
              "id t g x",
              row(2, 2, 1, 20),
              row(1, 3, 1, 3),
              row(1, 1, 2, NaN),
              row(2, NaN, 1, 99),
              row(1, 2, NaN, 2),
              row(2, 1, 1, 10)));

  @Test
  void tableKeepsTheRowsInTheirOrderAndLosesNone() {
    assertColumn(SMALL.with("lag", "L.x").table(), "lag", 10, 2, NaN, NaN, NaN, NaN);
    assertColumn(SMALL.where("t == 2").with("lag", "L.x").table(), "lag", 10, NaN);
  }

  @Test
  void editingTheTableLeavesThePanelAsItWas() {
    WOMEN.table().doubleColumn("ln_wage").set(0, 99);
    assertThat(WOMEN.statistics("ln_wage").stat("ln_wage:max")).isLessThan(6);
  }

  @Test
  void keepRemovesRowsFromTheSightOfLags() {
    StaticFit fit = WAGES.keep("year >= 1984").model("lwage ~ L.hours").pooled();
    assertThat(fit.nobs()).isEqualTo(1635);
    assertThat(fit.coef("L1.hours")).isCloseTo(-1.6512971652001724e-05, CLOSE);
    refused(() -> WAGES.keep("year > 2000"), "No row meets");
    refused(() -> WAGES.keep("lwage"), "drop(");
  }

  @Test
  void keepLeavesGapsWhereItRemovesPeriods() {
    Panel even = WAGES.keep("mod(year, 2) == 0");
    assertThat(even.statistics("L.lwage").stat("L1.lwage:n")).isZero();
    assertThat(even.step(2).statistics("L.lwage").stat("L1.lwage:n")).isEqualTo(3 * 545);
    Panel januaries = dated("2019-01-01", "2019-02-01", "2020-01-01").keep("month(date) == 1");
    assertColumn(januaries.with("v", "L.x").table(), "v", NaN, NaN);
    assertColumn(januaries.with("v", "L12.x").table(), "v", NaN, 0);
  }

  @Test
  void whereOutlastsTheOtherVerbs() {
    Panel chosen = SMALL.where("L.x > 0");
    assertColumn(chosen.keep("t > 1").table(), "x", 20, 3);
    assertColumn(chosen.rename("x", "new x").table(), "new x", 20, 3);
    assertColumn(chosen.drop("x").table(), "t", 2, 3);
    assertColumn(
        chosen.append(Tables.of("id t x", row(2, 3, 30), row(3, 1, 5))).table(), "x", 20, 3, 30);
    refused(() -> chosen.drop("x").append(Tables.of("id t", row(3, 1))), "before where");
  }

  @Test
  void aLagOfTheOutcomeIsStillKnownAfterTheVerbs() {
    Panel lagged = WAGES.with("before", "L.lwage").keep("year > 1980").rename("lwage", "y");
    assertThat(lagged.model("y ~ before").within().warnings().toString()).contains("Nickell");
  }

  @Test
  void balancedKeepsTheUnitsWithEveryPeriod() {
    Panel holed = WAGES.keep("!(nr == 13 & year == 1984)");
    assertThat(holed.balanced().table().rowCount()).isEqualTo(544 * 8);
    assertThat(holed.where("year > 1984").balanced().table().rowCount()).isEqualTo(545 * 3);
    refused(() -> SMALL.keep("id == 1 & t > 1 | t == 1 & id == 2").balanced(), "No unit has all 3");
  }

  @Test
  void consecutiveCrossesDatesThatNoUnitHas() {
    Panel days = dated("2021-01-07", "2021-01-08", "2021-01-11");
    assertColumn(days.with("v", "L.x").table(), "v", NaN, 0, NaN);
    Panel trading = days.consecutive();
    assertColumn(trading.with("v", "L.x").table(), "v", NaN, 0, 1);
    assertColumn(trading.with("v", "date - L.date").table(), "v", NaN, 1, 3);
    assertColumn(trading.where("date > '2021-01-09'").table(), "x", 2);
    assertColumn(trading.keep("x != 1").with("v", "L.x").table(), "v", NaN, NaN);
  }

  @Test
  void dropAndRenameChangeOnlyTheNames() {
    Panel p = SMALL.with("z", "2 * x").drop("x", "g").rename("id", "person");
    assertThat(p.table().columnNames()).containsExactly("person", "t", "z");
    assertColumn(p.with("v", "L.z").table(), "v", 20, 4, NaN, NaN, NaN, NaN);
    refused(() -> p.drop("person"), "indexes the panel");
    refused(() -> p.drop("z > 1"), "keep(");
    refused(() -> p.rename("z", "t"), "already");
    refused(() -> p.rename("x", "y"), "no column 'x'");
  }

  @Test
  void namesThatDifferInCaseWorkUntilATableMustHoldThem() {
    Panel p = SMALL.with("X", "2 * x").keep("t == 2");
    assertColumn(p.drop("x").table(), "X", 40, 4);
    refused(p::table, "'x' and 'X'");
  }

  /** Each figure is the mean of the new column times the year. */
  @ParameterizedTest
  @CsvSource({
    "race, mean(tenure), 243.525770351",
    "race, sd(tenure), 292.38662025",
    "race, max(tenure), 1990.80489304",
    "race, sum(tenure), 3951136.14628",
    "race, count(tenure), 1269774.40772",
    "race, median(tenure), 131.763458326",
    "idcode, first(ttl_exp), 163.390385259",
    "idcode, last(ttl_exp), 894.266704796"
  })
  void groupStatisticsAgreeWithPandas(String key, String statistic, double expected) {
    Panel p = WOMEN.by(key).with("m", statistic).with("v", "m * year");
    assertThat(p.statistics("v").stat("v:mean")).isCloseTo(expected, CLOSE);
  }

  @Test
  void groupStatisticsSkipMissingValuesAndFollowTime() {
    assertColumn(SMALL.byUnit().with("v", "first(x)").table(), "v", 10, 2, 2, NaN, 2, 10);
    assertColumn(SMALL.by("g").with("v", "last(x)").table(), "v", 3, 3, NaN, NaN, NaN, 3);
    assertColumn(SMALL.by("g").with("v", "sum(x)").table(), "v", 33, 33, 0, NaN, NaN, 33);
    assertColumn(
        SMALL.by().with("x", "x - median(x)").table(), "x", 13.5, -3.5, NaN, NaN, -4.5, 3.5);
  }

  @Test
  void groupStatisticsUseTheRowsThatWhereKeeps() {
    Panel p = SMALL.where("t == 2").byUnit().with("v", "mean(x)");
    assertColumn(p.with("lag", "L.v").table(), "lag", 20, 2);
  }

  @Test
  void collapseGivesASortedRowForEachGroup() {
    Table years =
        WOMEN.where("year >= 80").by("year").collapse("mean(tenure)", "total = sum(ln_wage)");
    assertThat(years.columnNames()).containsExactly("year", "mean_tenure", "total");
    assertColumn(years, "year", 80, 82, 83, 85, 87, 88);
    assertThat(years.numberColumn(1).getDouble(0)).isCloseTo(3.43313097816, CLOSE);
    assertThat(years.numberColumn(2).getDouble(5)).isCloseTo(4271.217001, CLOSE);
    Table cells = WOMEN.by("race", "year").collapse("mean(ttl_exp)");
    assertThat(cells.rowCount()).isEqualTo(45);
    assertThat(cells.numberColumn(2).getDouble(20)).isCloseTo(3.22185514596, CLOSE);
    assertThat(SMALL.by("g").collapse("count(1)").name()).contains("1 row with no g");
    refused(() -> SMALL.by("g").collapse("x"), "mean(x)");
    refused(() -> SMALL.by("g").collapse("g = mean(x)"), "two columns named 'g'");
  }

  @Test
  void mergeKeepsEveryRowAndSaysHowManyMatched() {
    Table other = Table.create(IntColumn.create("G", 7, 1), StringColumn.create("name", "b", "a"));
    Panel merged = SMALL.merge(other, "g");
    assertThat(merged.table().stringColumn("name")).containsExactly("a", "a", "", "a", "", "a");
    assertThat(merged.toString().replaceAll("\\s+", " "))
        .contains("4 rows matched", "for 2 rows, such as g 2", "1 row of the other table");
  }

  @Test
  void mergeRefusesWhatWouldBeAGuess() {
    refused(() -> SMALL.merge(Tables.of("g z", row(1, 5), row(1, 6)), "g"), "two rows for g 1");
    refused(() -> SMALL.merge(Tables.of("h z", row(1, 5)), "g"), "no column 'g'");
    refused(() -> SMALL.merge(Tables.of("g z", row(9, 5)), "g"), "No row", "g 9");
    refused(() -> SMALL.merge(Tables.of("g x", row(1, 5)), "g"), "Both tables", "'x'");
    refused(
        () -> SMALL.merge(Table.create(StringColumn.create("g", "1")), "g"),
        "'g' holds numbers in the panel and text");
    assertThat(SMALL.merge(SMALL.table(), "id", "t").table().columnCount()).isEqualTo(4);
  }

  @Test
  void mergeMatchesKeysOfAnyNumericType() {
    long big = 9_007_199_254_740_993L;
    Panel p =
        Panel.crossSection(
            Table.create(
                LongColumn.create("id", big, big - 1, 5), DoubleColumn.create("r", 0.1f, 0.2f, 1)));
    assertColumn(
        p.merge(Tables.of("id z", row((double) (big - 1), 1), row(5, 2)), "id").table(),
        "z",
        NaN,
        1,
        2);
    assertColumn(p.merge(Tables.of("r z", row(0.2, 7)), "r").table(), "z", NaN, 7, NaN);
  }

  @Test
  void twoHalvesAppendedAreTheWhole() {
    Panel whole = WAGES.keep("year < 1984").append(WAGES.keep("year >= 1984").table());
    assertThat(whole.model("lwage ~ L.hours").within().coef("L.hours"))
        .isEqualTo(WAGES.model("lwage ~ L.hours").within().coef("L.hours"));
  }

  @Test
  void appendMatchesColumnsByName() {
    Table more =
        Table.create(
            IntColumn.indexColumn("z", 1, 8),
            IntColumn.indexColumn("T", 1, 4),
            IntColumn.indexColumn("id", 1, 1));
    Table all = SMALL.keep("id == 1").append(more).table();
    assertColumn(all, "t", 3, 1, 2, 4);
    assertColumn(all, "x", 3, NaN, 2, NaN);
    assertColumn(all, "z", NaN, NaN, NaN, 8);
    refused(() -> SMALL.append(Tables.of("id x", row(1, 1))), "no column 't'");
    refused(() -> SMALL.append(Tables.of("id t", row(1, 1))), "appended", "two rows");
    refused(
        () -> SMALL.append(more.copy().addColumns(StringColumn.create("x", "high"))),
        "'x' holds numbers in the panel and text");
  }

  @Test
  void appendJoinsValueLabelsAndWarnsOfAClash() {
    Panel north = Panel.crossSection(labelled(1, "North"));
    assertThat(north.append(labelled(2, "South")).tabulate("region").toString())
        .contains("North", "South");
    assertThat(north.append(labelled(1, "South")).toString()).contains("region = 1 means 'North'");
  }

  @Test
  void labelsSurviveEveryVerb() {
    Table raw = Datasets.named("wagepan");
    String label = ColumnNotes.of(raw.column("hours")).label();
    Table out =
        WAGES
            .keep("year < 1984")
            .append(WAGES.keep("year >= 1984").table())
            .balanced()
            .consecutive()
            .drop("exper")
            .merge(WAGES.rename("hours", "again").table(), "nr", "year")
            .with("hours", "hours + 0")
            .byUnit()
            .with("m", "mean(hours)")
            .table();
    assertThat(label).isNotEmpty();
    assertThat(Stream.of("hours", "again").map(name -> ColumnNotes.of(out.column(name)).label()))
        .containsOnly(label);
  }

  @Test
  void manyTextIdentifiersPassThroughTheVerbs() {
    List<String> ids = IntStream.range(0, 70_000).mapToObj(i -> "firm" + i).toList();
    Table firms =
        Table.create(StringColumn.create("id", ids), IntColumn.indexColumn("x", ids.size(), 0));
    Panel p =
        Panel.of(firms, "id")
            .rename("x", "y")
            .keep("y > 0")
            .append(firms)
            .merge(firms.copy().removeColumns("x"), "id");
    assertThat(p.table().stringColumn("id").get(69_998)).isEqualTo("firm69999");
    assertThat(p.byUnit().collapse("count(1)").rowCount()).isEqualTo(70_000);
  }

  @Test
  void aLongTextColumnComesOutAsTablesawWouldBuildIt() {
    List<String> words =
        IntStream.range(0, 40_000).mapToObj(i -> i % 7 == 0 ? "" : "w" + i % 300).toList();
    Table data = Table.create(StringColumn.create("word", words));
    StringColumn built = Panel.crossSection(data).append(data).table().stringColumn("word");
    StringColumn plain = StringColumn.create("word", words).append(data.stringColumn("word"));
    for (StringColumn column : List.of(built, plain)) {
      column.append("new").append("w1").appendMissing().set(0, "other");
    }
    assertThat(built.asList()).isEqualTo(plain.asList());
    assertThat(built.countMissing()).isEqualTo(plain.countMissing());
    assertThat(built.countUnique()).isEqualTo(plain.countUnique());
    assertThat(built.isEqualTo("w1").toArray()).isEqualTo(plain.isEqualTo("w1").toArray());
    assertThat(built.isEqualTo("absent").size()).isZero();
  }

  @Test
  void columnsOfEveryTypeKeepTheirValuesAndTheirMissingCells() {
    LocalDateTime noon = LocalDateTime.of(2020, 2, 29, 12, 0);
    Table other =
        Table.create(
            IntColumn.create("g", 1, 2),
            BooleanColumn.create("flag").append(true).appendMissing(),
            ShortColumn.create("short").append((short) 3).appendMissing(),
            FloatColumn.create("float").append(0.1f).appendMissing(),
            LongColumn.create("long").append(Long.MAX_VALUE).appendMissing(),
            StringColumn.create("text", "a", ""),
            DateColumn.create("date").append(noon.toLocalDate()).appendMissing(),
            TimeColumn.create("clock").append(noon.toLocalTime()).appendMissing(),
            DateTimeColumn.create("moment").append(noon).appendMissing(),
            InstantColumn.create("instant").append(Instant.EPOCH).appendMissing());
    Panel merged = SMALL.merge(other, "g");
    Table out = merged.keep("t == 2").append(merged.keep("t == 1 & id == 1").table()).table();
    for (Column<?> given : other.columns().subList(1, other.columnCount())) {
      Column<?> column = out.column(given.name());
      assertThat(column.type()).isEqualTo(given.type());
      assertThat(column.get(0)).isEqualTo(given.get(0));
      assertThat(column.isMissing(1)).as(given.name()).isTrue();
      assertThat(column.isMissing(2)).as(given.name()).isEqualTo(given.isMissing(1));
    }
    assertThat(merged.toString()).contains("2020-02-29");
  }

  @Test
  void aCrossSectionHasAUnitForEachRow() {
    Panel p = Panel.crossSection(WAGES.where("year == 1980").table());
    StaticFit fit = p.model("lwage ~ hours + union").robust().pooled();
    assertThat(fit.coef("union")).isCloseTo(0.24640538289674624, CLOSE);
    assertThat(fit.se("union")).isCloseTo(0.05296634004966318, CLOSE);
    assertThat(p.keep("_n > 5").keep("_n > 5").table().rowCount()).isEqualTo(535);
    assertThat(p.table().columnNames()).isEqualTo(WAGES.table().columnNames());
    refused(() -> p.with("v", "L.lwage"), "cross-section");
  }

  private static Table labelled(int code, String word) {
    return Table.create(
        new ColumnNotes("", Map.of(code, word), null, Map.of())
            .attachTo(IntColumn.create("region", new int[] {code})));
  }

  private static Panel dated(String... dates) {
    return Panel.of(
        Table.create(
            IntColumn.create("id", new int[dates.length]),
            DateColumn.create("date", Stream.of(dates).map(LocalDate::parse)),
            IntColumn.indexColumn("x", dates.length, 0)));
  }

  private static void assertColumn(Table table, String name, double... expected) {
    assertThat(Arrays.toString(table.numberColumn(name).asDoubleArray()))
        .isEqualTo(Arrays.toString(expected));
  }
}
