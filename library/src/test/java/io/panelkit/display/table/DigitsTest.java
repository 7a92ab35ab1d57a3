package io.panelkit.display.table;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigitsTest {
  @ParameterizedTest
  @CsvSource({
    "0.57075166, 0.5707517",
    "0.03339412, 0.0333941",
    "1.2035877, 1.203588",
    "0.16449601, 0.164496",
    "-0.00041832, -0.0004183",
    "0.99999999, 1",
    "1234567.8, 1234568",
    "123456789.4, 123456789",
    "8.33712e-6, 8.337e-06",
    "-1e-12, -1.000e-12",
    "1.23456e15, 1.235e+15",
    "-0.0, 0",
    "NaN, .",
    "-Infinity, -Inf"
  })
  void estimatesShowStatasDigitsAndStayReadableAtAnyScale(double value, String shown) {
    assertThat(Digits.of(Cell.estimate(value))).isEqualTo(shown);
  }

  @Test
  void otherStylesHaveFixedDecimals() {
    assertThat(Digits.of(Cell.statistic(1253.0312))).isEqualTo("1253.03");
    assertThat(Digits.of(Cell.statistic(3e20))).isEqualTo("3.000e+20");
    assertThat(Digits.of(Cell.proportion(1e-30))).isEqualTo("0.0000");
    assertThat(Digits.of(Cell.count(2380))).isEqualTo("2380");
    assertThat(Digits.of(Cell.count(Double.NaN))).isEqualTo(".");
  }

  @Test
  void roundsTheBinaryValueAsPrintfDoes() {
    assertThat(Digits.decimals(2.675, 2)).isEqualTo("2.67");
  }

  @Property(seed = "1", tries = 300)
  void csvDigitsReadBackAsTheSameDouble(@ForAll long bits) {
    double value = Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L);
    if (Double.isFinite(value)) {
      assertThat(Double.parseDouble(Digits.exact(value))).isEqualTo(value);
    }
  }
}
