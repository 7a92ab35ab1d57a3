package io.panelkit.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.Dropped;
import io.panelkit.base.PanelException;
import io.panelkit.formula.Expression;
import io.panelkit.formula.ExpressionParser;
import io.panelkit.formula.Formula;
import io.panelkit.formula.FormulaParser;
import io.panelkit.formula.Term;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class FrameTest {
  private static final double NA = Double.NaN;

  private static Table table(double[] unit, double[] time, double[] x) {
    return Table.create(
        "test",
        DoubleColumn.create("id", unit),
        DoubleColumn.create("year", time),
        DoubleColumn.create("x", x));
  }

  private static Frame series(double[] time, double... x) {
    return Frame.of(table(new double[time.length], time, x), "id", "year");
  }

  private static double[] values(Frame frame, String expression) {
    return frame.values(ExpressionParser.parse(expression, frame.names()));
  }

  private static void same(double[] got, double... want) {
    assertThat(Arrays.toString(got)).isEqualTo(Arrays.toString(want));
  }

  @Test
  void lagNeverBridgesAGapOrAUnit() {
    Frame frame =
        Frame.of(
            table(
                new double[] {1, 1, 1, 2, 2},
                new double[] {1, 2, 4, 3, 4},
                new double[] {10, 20, 40, 3, 5}),
            "id",
            "year");
    same(values(frame, "L.x"), NA, 10, NA, NA, 3);
    same(values(frame, "L2.x"), NA, NA, 20, NA, NA);
    same(values(frame, "F.x"), 20, NA, NA, 5, NA);
    same(values(frame, "D.x"), NA, 10, NA, NA, 2);
  }

  @Test
  void secondDifferenceIsTheDifferenceOfTheDifference() {
    same(values(series(new double[] {1, 2, 3, 4}, 1, 4, 9, 16), "D2.x"), NA, NA, 2, 2);
  }

  @Test
  void aPeriodThatEveryUnitLacksIsStillAGap() {
    same(values(series(new double[] {1990, 1991, 1993}, 1, 2, 3), "L.x"), NA, 1, NA);
  }

  @Test
  void equalStepsAreTheStepAndTheResultSaysSo() {
    Frame frame = series(new double[] {1990, 1995, 2000}, 1, 2, 3);
    same(values(frame, "L.x"), NA, 1, 2);
    assertThat(frame.index().timeline().note("year").orElseThrow()).contains("steps of 5");
  }

  @Test
  void unevenWavesNameTheirStepsAndTakeOne() {
    Frame frame = series(new double[] {1990, 1995, 2005}, 1, 2, 3);
    assertThatThrownBy(() -> Sample.of(frame, frame.column("x").lag(1), List.of()))
        .hasMessageContainingAll("5, 10", "step(n)");
    same(values(frame.step(5), "L.x"), NA, 1, NA);
    assertThatThrownBy(() -> frame.step(2))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("5, 10");
  }

  @Test
  void farApartTimesNeedNoRoomBetweenThem() {
    Frame frame = series(new double[] {-2e9, 1, 2, 2e9, 2e9 + 1}, 0, 1, 2, 3, 4);
    same(values(frame, "L.x"), NA, NA, 1, NA, 3);
    assertThat(frame.index().timeline().periods()).isEqualTo(5);
  }

  @Test
  void quartersFollowEachOtherAcrossTheYearAndCanBeCompared() {
    Table table =
        Table.create(
            "q",
            StringColumn.create("id", "a", "a", "a"),
            StringColumn.create("quarter", "2020Q1", "2019Q4", "2020Q3"),
            DoubleColumn.create("x", 2, 1, 3));
    Frame frame = Frame.of(table, "id", "quarter");
    same(values(frame, "L.x"), NA, 1, NA);
    same(values(frame, "quarter >= '2020Q1'"), 0, 1, 1);
  }

  @Test
  void duplicatesAreRefusedWithTheirKeys() {
    Table table =
        table(
            new double[] {17, 17, 17, 18, 18},
            new double[] {1981, 1982, 1982, 1981, 1981},
            new double[5]);
    assertThatThrownBy(() -> Frame.of(table, "id", "year"))
        .isInstanceOf(PanelException.class)
        .hasMessageContainingAll(
            "Unit 17 has two rows for year 1982 (rows 2 and 3",
            "unit 18 in 1981",
            "drop or aggregate");
  }

  @Test
  void lagsAreBuiltBeforeTheFilter() {
    Frame frame = series(new double[] {1, 2, 3}, 10, 20, 30).where("year >= 2");
    Expression lag = frame.column("x").lag(1);
    same(Sample.of(frame, lag, List.of()).values(lag), 10, 20);
  }

  @Test
  void droppedRowsAndUnitsAreCountedByReason() {
    Table table =
        table(
            new double[] {1, 1, 2, 2, 3, NA},
            new double[] {1, 2, 1, 2, 1, 1},
            new double[] {1, 2, NA, NA, 5, 6});
    Frame frame = Frame.of(table, "id", "year").where("id < 3");
    assertThat(Sample.of(frame, frame.column("x"), List.of()).dropped())
        .map(Dropped::toString)
        .containsExactly(
            "1 row with no id or no year",
            "1 row outside id < 3",
            "1 unit wholly outside it",
            "2 rows with no x",
            "1 unit with no complete row");
  }

  @Test
  void aMissingValueMeetsNoConditionUnlessTheOtherSideSettlesIt() {
    Frame frame = series(new double[] {1, 2, 3}, 1, NA, 3);
    same(values(frame, "x > 2"), 0, NA, 1);
    same(values(frame, "x > 2 | year == 2"), 0, 1, 1);
    same(values(frame, "x > 2 & year != 2"), 0, 0, 1);
    same(values(frame, "!missing(x)"), 1, 0, 1);
    same(values(frame, "log(x - 1)"), NA, NA, Math.log(2));
  }

  @Test
  void arithmeticBindsAsInMathematics() {
    same(
        values(series(new double[] {1}, 3), "-x^2 + 2^3^2 / 4 * 2 - 7 % 4 - (0 - 1) % 3"),
        -9 + 256 - 3 - 2);
  }

  @Test
  void aDerivedColumnCanReplaceItself() {
    same(
        values(series(new double[] {1, 2}, 1, 2).with("x", "x * 10").with("x", "x + L.x"), "x"),
        NA,
        30);
  }

  @Test
  void longIdentifiersStayApart() {
    Table table =
        Table.create(
            "ids",
            LongColumn.create(
                "id", 9_007_199_254_740_993L, 9_007_199_254_740_992L, Long.MAX_VALUE, -5),
            IntColumn.create("t", new int[] {1, 1, 1, 1}));
    PanelIndex index = Frame.of(table, "id", "t").index();
    assertThat(IntStream.range(0, index.units()).mapToObj(index::unitLabel))
        .containsExactly("-5", "9007199254740992", "9007199254740993", "9223372036854775807");
  }

  @Test
  void aFactorLosesItsFirstLevelInTheSampleUnlessThereIsNoConstant() {
    Table table =
        table(new double[4], new double[] {1, 2, 3, 4}, new double[] {NA, 1, 2, 3})
            .addColumns(StringColumn.create("g", "a", "c", "b", "d"));
    Frame frame = Frame.of(table, "id", "year");
    Function<String, List<String>> names =
        text -> {
          Formula formula = FormulaParser.formula(text, frame.names());
          return Sample.of(frame, formula.outcome(), formula.terms()).variables(formula).stream()
              .map(Variable::name)
              .toList();
        };
    assertThat(names.apply("x ~ g")).containsExactly("c.g", "d.g");
    assertThat(names.apply("x ~ g - 1")).containsExactly("b.g", "c.g", "d.g");
    assertThat(names.apply("x ~ g:year")).containsExactly("b.g:year", "c.g:year", "d.g:year");
    assertThat(names.apply("x ~ g*year"))
        .containsExactly("c.g", "d.g", "year", "c.g:year", "d.g:year");
  }

  @Test
  void tooManyDummiesAreRefusedBeforeTheyAreBuilt() {
    double[] time = IntStream.range(0, 6_000).asDoubleStream().toArray();
    Frame frame = series(time, time);
    List<Term> dummies = List.of(Term.factor(frame.column("year")));
    assertThatThrownBy(() -> Sample.of(frame, frame.column("x"), dummies).variables(dummies))
        .isInstanceOf(PanelException.class)
        .hasMessageContainingAll("5999 columns", "absorb");
  }

  @Test
  void editingASmallTableLaterChangesNothing() {
    Table table = table(new double[2], new double[] {1, 2}, new double[] {1, 2});
    Frame frame = Frame.of(table, "id", "year");
    table.doubleColumn("x").set(0, 99);
    same(values(frame, "x"), 1, 2);
  }

  @Test
  void editingALargeTableLaterIsRefused() {
    double[] time = IntStream.range(0, 100_000).asDoubleStream().toArray();
    Table table = table(new double[time.length], time, time.clone());
    Frame frame = Frame.of(table, "id", "year");
    assertThat(values(frame, "x")[7]).isEqualTo(7);
    table.doubleColumn("x").set(7, 99);
    assertThatThrownBy(() -> values(frame, "x"))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("'x' has changed");
  }

  @Test
  void infinityIsRefusedWithItsRow() {
    assertThatThrownBy(() -> values(series(new double[] {1, 2}, 1, Double.POSITIVE_INFINITY), "x"))
        .hasMessageContainingAll("'x'", "row 2");
  }
}
