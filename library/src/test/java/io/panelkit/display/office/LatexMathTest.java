package io.panelkit.display.office;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatexMathTest {
  private static String outline(String latex) {
    return outline(LatexMath.parse(latex).orElseThrow());
  }

  private static String outline(MathElement element) {
    if (element instanceof MathElement.Group group) {
      return group.name().endsWith("Pr")
          ? ""
          : group.children().stream()
              .map(LatexMathTest::outline)
              .collect(Collectors.joining("", group.name() + "<", ">"));
    }
    return ((MathElement.Run) element).text();
  }

  @Test
  void aPowerBelongsToTheWholeBracket() {
    assertThat(outline("\\Big(X'X\\Big)^{-1}")).isEqualTo("oMath<sSup<e<d<e<X′X>>>sup<−1>>>");
  }

  @Test
  void sumsFractionsAndAccentsKeepTheirParts() {
    assertThat(outline("\\frac{1}{T}\\sum_t \\hat\\mu_t^2"))
        .isEqualTo("oMath<f<num<1>den<T>>nary<sub<t>sup<>e<sSubSup<e<acc<e<μ>>>sub<t>sup<2>>>>>");
  }

  @Test
  void aUsersNameIsOnePieceOfText() {
    assertThat(outline("\\mathrm{a\\_b(\\&\\ \\text{ñ}{\\backslash}}"))
        .isEqualTo("oMath<a_b(& ñ\\>");
  }

  @Test
  void aMatrixKeepsItsRows() {
    assertThat(outline("\\begin{array}{cc}1 & 0 \\\\ 0 & x\\end{array}"))
        .isEqualTo("oMath<m<mr<e<1>e<0>>mr<e<0>e<x>>>>");
  }

  @Test
  void aWideMatrixIsCutAndKeepsEveryColumnOnce() {
    String row = IntStream.range(1000, 1030).mapToObj(n -> "" + n).collect(Collectors.joining("&"));
    MathElement wide = LatexMath.parse("Z=\\begin{array}{c}" + row + "\\end{array}").orElseThrow();
    List<String> parts = WideMatrix.cut(wide).stream().map(LatexMathTest::outline).toList();
    assertThat(parts).hasSizeGreaterThan(1).allMatch(p -> p.contains("Z=") && p.contains("⋯"));
    assertThat(String.join("", parts).replaceAll("\\D", "")).isEqualTo(row.replace("&", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\\unheardof x", "(a", "a}", "\\mathrm{a", "\\begin{cases}a\\end{cases}"})
  void whatIsNotUnderstoodIsNotGuessed(String latex) {
    assertThat(LatexMath.parse(latex)).isEmpty();
  }
}
