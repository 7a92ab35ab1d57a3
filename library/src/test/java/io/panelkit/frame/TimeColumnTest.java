package io.panelkit.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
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
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

class TimeColumnTest {
  /** Each case has two consecutive periods, then a gap of one, which is named last. */
  @ParameterizedTest
  @CsvSource({
    "2019Q4 2020Q1 2020Q3, quarterly, 2020Q2",
    "2019q4 2020q1 2020q3, quarterly, 2020q2",
    "2019-12 2020-01 2020-03, monthly, 2020-02",
    "2019m12 2020m1 2020m3, monthly, 2020m2",
    "2019h2 2020h1 2021h1, half-yearly, 2020h2",
    "2019w52 2020w1 2020w3, weekly, 2020w2",
    "2020-W53 2021-W01 2021-W03, weekly, 2021-W02",
    "2010-11 2011-12 2013-14, yearly, 2012-2013",
    "2019-12-31 2020-01-31 2020-03-31, monthly, 2020-02-29",
    "2019-11-29 2019-12-31 2020-02-28, monthly, 2020-01-29",
    "2019-09-30 2019-12-31 2020-06-30, quarterly, 2020-03-31",
    "2018-12-31 2019-12-31 2021-12-31, yearly, 2020-12-31",
    "2019-12-27 2020-01-03 2020-01-17, weekly, 2020-01-10",
    "2020-02-27 2020-02-28 2020-03-01, daily, 2020-02-29",
    "wave9 wave10 wave12, '', wave11",
    "-1 0 2, '', 1",
    "201912 202001 202003, monthly, 202002",
    "20194 20201 20203, quarterly, 20202",
    "20191231 20200131 20200331, monthly, 20200229",
    "2019.75 2020 2020.5, quarterly, 2020.25",
    "2019.917 2020 2020.167, monthly, 2020.083",
    "2019.4 2020.1 2020.3, quarterly, 2020.2",
    "2019.12 2020.01 2020.03, monthly, 2020.02",
    "0.1 0.2 0.4, '', 0.3"
  })
  void consecutivePeriodsDifferByOne(String values, String frequency, String absent) {
    List<Column<?>> columns = new ArrayList<>(List.of(text(values)));
    if (values.matches("-?[\\d. ]+")) {
      columns.add(
          DoubleColumn.create("t", Stream.of(values.split(" ")).mapToDouble(Double::parseDouble)));
    }
    for (Column<?> column : columns) {
      column.appendMissing();
      TimeColumn time = TimeColumn.read(column);
      double first = time.ticks()[0];
      assertThat(time.ticks()).containsExactly(first, first + 1, first + 3, Double.NaN);
      assertThat(time.frequency()).isEqualTo(frequency);
      assertThat(time.label().apply(first)).isEqualTo(values.split(" ")[0]);
      assertThat(time.label().apply(first + 2)).isEqualTo(absent);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2020-01-01 2020-01-18 2020-03-03 2020-03-06, '17 days, 45 days, 3 days'",
    "0.5 0.7 1.4 2.5, '0.2, 0.7, 1.1'",
    "201903 201904 202001, from 201904 to 202001",
    "20191 20192 20201, from 20192 to 20201",
    "201951 201952 202001, from 201952 to 202001",
    "98 99 0 1, lost their century",
    "2019Q1 2019Q5 2019Q2, 'row 2: \"2019Q5\" is not a quarterly period'",
    "2019 2020 total, 'row 3: \"total\" is not a number'",
    "before after, 'row 1: \"before\" is not a time'",
    "03/04/2020 04/04/2020, dayFirst()"
  })
  void whatCannotBeRecognisedIsDescribed(String values, String message) {
    assertThatThrownBy(() -> TimeColumn.read(text(values)))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining(message);
  }

  @Test
  void plainIntegersAreTheirOwnTicks() {
    for (int[] values : new int[][] {{1, 2_000_000_000}, {1990, 1995}, {20_003, 20_004, 20_005}}) {
      assertThat(TimeColumn.read(IntColumn.create("t", values)).ticks())
          .isEqualTo(Arrays.stream(values).asDoubleStream().toArray());
    }
  }

  @Test
  void spreadsheetSerialsOfMonthEndsAreMonths() {
    TimeColumn time = TimeColumn.read(IntColumn.create("t", 43_496, 43_524, 43_555, 43_616));
    assertThat(time.frequency()).isEqualTo("monthly");
    assertThat(time.label().apply(time.ticks()[0] + 3)).isEqualTo("43585");
  }

  @Test
  void everyTemporalColumnTypeIsRead() {
    LocalDateTime noon = LocalDateTime.of(2020, 1, 31, 12, 0);
    Stream.of(
            DateColumn.create("t", noon.toLocalDate(), LocalDate.of(2020, 2, 29)),
            DateTimeColumn.create("t", noon, noon.plusMonths(1)),
            DateTimeColumn.create("t", noon, noon.plusHours(1)),
            InstantColumn.create("t", new Instant[] {Instant.EPOCH, Instant.ofEpochSecond(86_400)}),
            tech.tablesaw.api.TimeColumn.create(
                "t", noon.toLocalTime(), noon.toLocalTime().plusMinutes(5)),
            BooleanColumn.create("t", new boolean[] {false, true}),
            LongColumn.create("t", 5_000_000_000L, 5_000_000_001L),
            FloatColumn.create("t", 2019.4f, 2020.1f))
        .map(TimeColumn::read)
        .forEach(time -> assertThat(time.ticks()[1] - time.ticks()[0]).isEqualTo(1));
  }

  private static StringColumn text(String values) {
    return StringColumn.create("t", values.split(" "));
  }
}
