package io.panelkit;

import static io.panelkit.Refusals.refused;
import static io.panelkit.Tables.row;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Functions, missing values, dates and single precision in expressions. */
class ExpressionsTest {
  private static final Panel GAPPY =
      Panel.of(
          Tables.of(
              "id t a b",
              row(1, 1, -7, 2),
              row(1, 2, NaN, 5),
              row(2, 1, 4, NaN),
              row(2, 2, NaN, NaN)));

  private static final Panel MONTHS =
      Panel.of(
          Table.create(
              IntColumn.create("id", 1, 1, 1),
              dates("date", "2020-02-01", "2020-03-01", "2020-04-01"),
              dates("filed", "2020-03-01", "2020-03-31", "2021-04-01"),
              DateTimeColumn.create(
                  "seen",
                  Stream.of("2020-02-01T12:00", "2020-03-15T06:00", "2020-04-03T00:00")
                      .map(LocalDateTime::parse))));

  /** The means were computed with pandas. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "asinh(-1e9 * sector); -22.8581913786",
        "inlist(sector, 1, 4, 7); 0.438409311348",
        "cond(k > n, k, 2 * n); 2.09380928337",
        "cond(missing(L.w), 0, L.w); 2.70684781224",
        "min(k, n); -0.452024929343",
        "max(k, n); 1.06644972806",
        "mod(year, 3); 1.00387972842"
      })
  void functionsAgreeWithPandas(String expression, double mean) {
    assertThat(Panel.of(Datasets.abdata()).with("v", expression).statistics("v").stat("v:mean"))
        .isCloseTo(mean, withinPercentage(1e-4));
  }

  @Test
  void asinhInvertsSinhAtEverySize() {
    for (double x : new double[] {1e-200, -1e-9, 0.5, -30, 700}) {
      assertThat(values(GAPPY, "asinh(" + Math.sinh(x) + ")")[0])
          .isCloseTo(x, withinPercentage(1e-12));
    }
  }

  @Test
  void eachFunctionHasItsRuleForMissingValues() {
    assertValues(GAPPY, "min(a, b)", -7, 5, 4, NaN);
    assertValues(GAPPY, "max(a, b, 0)", 2, 5, 4, 0);
    assertValues(GAPPY, "cond(a > 0, 1, b)", 2, NaN, 1, NaN);
    assertValues(GAPPY, "cond(a == -7, ., a)", NaN, NaN, 4, NaN);
    assertValues(GAPPY, "inlist(a, 4, 9)", 0, NaN, 1, NaN);
    assertValues(GAPPY, "inlist(a, 4, .)", 0, 1, 1, 1);
    assertValues(GAPPY, "inrange(a, -7, 3)", 1, NaN, 0, NaN);
    assertValues(GAPPY, "inrange(a, 4, .)", 0, NaN, 1, NaN);
    assertValues(GAPPY, "mod(a, 3)", 2, NaN, 1, NaN);
    assertValues(GAPPY, "missing(a, b)", 0, 1, 1, 1);
    assertValues(GAPPY, "group(t, id)", 1, 3, 2, 4);
    assertValues(GAPPY, "group(b)", 1, 2, NaN, NaN);
  }

  @Test
  void comparingWithTheMissingValueTestsForIt() {
    Stream.of("a != NA", "a != .", "a < .", ". > a", "a<.")
        .forEach(test -> assertValues(GAPPY, test, 1, 0, 1, 0));
    Stream.of("a == NA", "a == .", "a >= .", "NA == a")
        .forEach(test -> assertValues(GAPPY, test, 0, 1, 0, 1));
    refused(() -> GAPPY.where("a > ."), "missing(x)");
    refused(() -> GAPPY.where("a != NaN"), "missing(x)");
    assertValues(GAPPY.with("NA", "4"), "a == NA", 0, NaN, 1, NaN);
  }

  @Test
  void aWrongCallIsToldTheRightOne() {
    refused(() -> GAPPY.with("v", "a - mean(a)"), "byUnit().with(name, \"mean(a)\")");
    refused(() -> GAPPY.model("b ~ max(a)"), "statistic of a group");
    refused(() -> GAPPY.with("v", "cond(a, b)"), "3 arguments");
    refused(() -> GAPPY.with("v", "ifelse(a, b, 0)"), "cond(");
    refused(() -> GAPPY.with("v", "1 if a > 0"), "cond(");
    refused(() -> GAPPY.where("a %in% c(1, 2)"), "inlist(");
    refused(() -> GAPPY.with("v", "year(a)"), "a is not a date");
    refused(() -> MONTHS.with("v", "filed + 1"), "'filed' holds dates");
  }

  @Test
  void aFloatIsComparedAtItsOwnPrecisionAndKeepsItsValue() {
    Panel p =
        Panel.crossSection(Table.create(DoubleColumn.create("rate", 0.1f, 0.2f, -0.7f, 1, 1f / 3)));
    assertValues(p, "rate <= 0.2", 1, 1, 1, 0, 0);
    assertValues(p, "0.1 != rate", 0, 1, 1, 1, 1);
    assertValues(p, "inlist(rate, -0.7, 1/3)", 0, 0, 1, 0, 1);
    assertValues(p, "inrange(rate, 0.1, 0.2)", 1, 1, 0, 0, 0);
    assertValues(p, "rate > 0.99999999999", 0, 0, 0, 1, 0);
    assertValues(p, "rate", 0.1f, 0.2f, -0.7f, 1, 1f / 3);
  }

  @Test
  void aDoubleIsComparedInFull() {
    Panel p = Panel.crossSection(Tables.of("x", row(0.2), row(0.2000000001), row(16_777_216)));
    assertValues(p, "x <= 0.2", 1, 0, 0);
    assertValues(p, "x == 16777217", 0, 0, 0);
  }

  @Test
  void aCutoffNeedNotBeOneOfThePanelsDates() {
    assertValues(MONTHS, "date >= '2020-03-15'", 0, 0, 1);
    assertValues(MONTHS, "'2020-03-15' > date", 1, 1, 0);
    assertValues(MONTHS, "inrange(date, '2020-02-30', '2031-01-01')", 0, 1, 1);
    assertValues(MONTHS, "L.date < '2020-02-02'", NaN, 1, 0);
    assertValues(MONTHS, "seen <= '2020-03-15'", 1, 1, 0);
    assertValues(MONTHS, "seen <= '2020-03-15 05:00'", 1, 0, 0);
    refused(() -> MONTHS.where("filed > '15/03/2020'"), "ISO");
  }

  @Test
  void aCutoffNeedNotBeOneOfThePanelsQuarters() {
    Panel p =
        Panel.of(
            Table.create(
                IntColumn.create("id", 1, 1, 1),
                StringColumn.create("q", "2019Q3", "2019Q4", "2020Q2")));
    assertValues(p, "q >= '2020Q1'", 0, 0, 1);
    assertValues(p, "q > '2001Q1'", 1, 1, 1);
    assertValues(p, "10 * year(q) + quarter(q)", 20193, 20194, 20202);
    refused(() -> p.where("q >= 'spring'"), "no period 'spring'");
  }

  @Test
  void oneDateMinusAnotherCountsDays() {
    assertValues(MONTHS, "filed - date", 29, 30, 365);
    assertValues(MONTHS, "seen - date", 0.5, 14.25, 2);
    assertValues(MONTHS, "date - '2020-01-01'", 31, 60, 91);
    assertValues(MONTHS, "D.filed", NaN, 30, 366);
    assertValues(MONTHS, "filed - L.filed", NaN, 30, 366);
  }

  @Test
  void theTimeMinusItsLagCountsPeriods() {
    assertValues(MONTHS, "date - L.date", NaN, 1, 1);
    assertValues(MONTHS, "D.date", NaN, 1, 1);
  }

  @Test
  void datesGiveTheirParts() {
    assertValues(MONTHS, "year(filed)", 2020, 2020, 2021);
    assertValues(MONTHS, "quarter(date)", 1, 1, 2);
    assertValues(MONTHS, "month(L.seen)", NaN, 2, 3);
    assertValues(Panel.of(Tables.of("id t", row(1, 201912), row(1, 202001))), "month(t)", 12, 1);
  }

  @Test
  void aDerivedColumnMayBeText() {
    Panel p = GAPPY.with("sign", "cond(a < 0, 'minus', cond(a > 9, ., 'plus'))");
    assertThat(p.table().stringColumn("sign")).containsExactly("minus", "", "plus", "");
    assertThat(p.with("before", "L.sign").table().stringColumn("before"))
        .containsExactly("", "minus", "", "plus");
    assertThat(
            GAPPY.byUnit().with("v", "cond(mean(a) > 0, 'high', 'low')").table().stringColumn("v"))
        .containsExactly("low", "low", "high", "high");
    refused(() -> GAPPY.with("v", "cond(a < 0, 'minus', 1)"), "text in both");
  }

  @Test
  void textThatNoRowHoldsIsDoubted() {
    Panel p = Panel.crossSection(Table.create(StringColumn.create("state", "al", "ga")));
    for (Panel misspelt :
        List.of(
            p.with("v", "inlist(state, 'AL', 'ga')"),
            p.where("state != 'AL'"),
            p.keep("'AL' != state"))) {
      assertThat(misspelt.toString()).contains("No row has state == 'AL'. Did you mean 'al'?");
    }
    assertThat(p.keep("state != 'al'").toString()).doesNotContain("No row");
    refused(() -> p.where("state == 'AL'"), "Did you mean 'al'?");
    refused(() -> p.where("state == al"), "single quotes: 'al'");
  }

  private static DateColumn dates(String name, String... days) {
    return DateColumn.create(name, Stream.of(days).map(LocalDate::parse));
  }

  private static double[] values(Panel panel, String expression) {
    return panel.with("v", expression).table().numberColumn("v").asDoubleArray();
  }

  private static void assertValues(Panel panel, String expression, double... expected) {
    assertThat(Arrays.toString(values(panel, expression)))
        .as(expression)
        .isEqualTo(Arrays.toString(expected));
  }
}
