package io.panelkit.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import java.util.List;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaParserTest {
  private static final List<String> COLUMNS =
      List.of("y", "x", "k", "ys", "exp", "year", "lwage", "my var", "d.gdp", "größe");

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y ~ 1; y ~ 1",
        "y ~ L.x + l2.x + F.x + D.x + LD.x; y ~ L1.x + L2.x + F1.x + D.x + LD.x",
        "y ~ L(0/2).(k ys); y ~ k + L1.k + L2.k + ys + L1.ys + L2.ys",
        "y ~ L(1/2).x + L.L.x; y ~ L1.x + L2.x",
        "y ~ exp + exp^2 + exp(exp); y ~ exp + exp^2 + exp(exp)",
        "log(y) ~ L.log(x) + log(L.x); log(y) ~ L1.log(x) + log(L1.x)",
        "y ~ x*k + k:x; y ~ x + k + x:k",
        "y ~ x*k - x:k; y ~ x + k",
        "y ~ (x + k):ys; y ~ x:ys + k:ys",
        "y ~ i.year + 2.k - 1; y ~ i.year + 2.k - 1",
        "y ~ 0 + x; y ~ x - 1",
        "y ~ `my var` + L.`my var`; y ~ my var + L1.my var",
        "Y ~ LWAGE + d.gdp + größe; y ~ lwage + d.gdp + größe",
        "y ~ I(x / (k - 1)) + I(x > 2); y ~ x/(k-1) + x>2"
      })
  void namesTermsAsStataDoes(String text, String parsed) {
    assertThat(FormulaParser.formula(text, COLUMNS)).hasToString(parsed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "y ~ x + + k; 8; Expected a column's name",
        "y ~ x k; 6; Expected '+'",
        "y x; 2; Expected '~'",
        "y ~ lwgae; 4; Did you mean 'lwage'",
        "y ~ log(x; 9; Expected ')'",
        "y ~ x - k; 8; I(a - b)",
        "y ~ L(2/1).x; 4; L(1/2)",
        "y ~ ln(x); 4; log(x)",
        "y ~ x#k; 5; a:b",
        "y ~ my var; 4; backticks",
        "y ~ (x + k)^2; 4; I((a + b)^2)",
        "y ~ x + y; 4; also a regressor"
      })
  void marksThePlaceOfAMistakeAndItsMend(String text, int place, String mend) {
    assertThatThrownBy(() -> FormulaParser.formula(text, COLUMNS))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining(mend)
        .hasMessageEndingWith("\n  " + text + "\n  " + " ".repeat(place) + "^");
  }

  @Test
  void refusesWhatPassesItsLimits() {
    for (String text :
        List.of(
            "y ~ " + "(".repeat(5_000) + "x" + ")".repeat(5_000),
            "y ~ " + "L.".repeat(5_000) + "x",
            "y ~ I(" + "-".repeat(5_000) + "x)",
            "y ~ I(x" + "+x".repeat(5_000) + ")",
            "y ~ x" + " + x".repeat(50_000),
            "y ~ L(1/999999).x",
            "y ~ L(1/99).x * L(1/99).k * L(1/99).ys")) {
      assertThatThrownBy(() -> FormulaParser.formula(text, COLUMNS))
          .isInstanceOf(PanelException.class)
          .hasMessageFindingMatch("limit|at most|more than");
    }
  }

  @Test
  void comparisonsDoNotChain() {
    assertThatThrownBy(() -> ExpressionParser.parse("1 < x < 3", COLUMNS))
        .hasMessageContaining("a < x & x < b");
  }

  @Provide
  Arbitrary<String> damaged() {
    return Arbitraries.of(
            "y",
            "x",
            "k",
            "exp",
            "log",
            "I",
            "L",
            "L.",
            "L2.",
            "D.",
            "F.",
            "i.",
            "2.",
            "L(0/2).",
            "(",
            ")",
            "+",
            "-",
            "*",
            ":",
            "^",
            "/",
            "~",
            "`",
            "'",
            " ",
            "1",
            "0",
            "1e999",
            ".",
            "==",
            "&",
            "!",
            "\u0000",
            "😀",
            "99999999999")
        .list()
        .ofMaxSize(12)
        .map(pieces -> String.join("", pieces));
  }

  @Property(seed = "11", tries = 5_000)
  void damagedTextParsesOrIsRefused(@ForAll("damaged") String text) {
    for (Supplier<Object> parse :
        List.<Supplier<Object>>of(
            () -> FormulaParser.formula("y ~ " + text, COLUMNS),
            () -> FormulaParser.formula(text, COLUMNS),
            () -> ExpressionParser.parse(text, COLUMNS).name())) {
      try {
        assertThat(parse.get().toString()).isNotEmpty();
      } catch (PanelException e) {
        assertThat(e.getMessage()).endsWith("^");
      }
    }
  }
}
