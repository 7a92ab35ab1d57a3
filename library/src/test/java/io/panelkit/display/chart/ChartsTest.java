package io.panelkit.display.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.panelkit.base.PanelException;
import io.panelkit.display.Plot;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.knowm.xchart.XYSeries;
import org.w3c.dom.Element;

class ChartsTest {
  private static final double NONE = Double.NaN;
  private static final double[] STEPS = {0, 1, 2};

  /** The first unit is seen in 1980, 1981 and 1983, the second in 1980 and 1981. */
  private static final PanelRows TIME =
      new PanelRows("year", new int[] {0, 3, 5}, new int[] {0, 1, 3, 0, 1}, p -> "" + (1980 + p));

  private static Plot coefficients() {
    return CoefficientChart.of(
        "<Fit>",
        List.of(new Whisker("wks", 0.5, 0.25, 0.75), new Whisker("ed", -1, NONE, NONE)),
        "95%.");
  }

  private static BufferedImage image(Plot plot) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(plot.toPng()));
  }

  @Test
  void pngIsTwiceTheSizeOfTheSvgAndOfTheImageOnScreen() throws Exception {
    Plot plot = coefficients();
    Element svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(plot.toSvg().getBytes(StandardCharsets.UTF_8)))
            .getDocumentElement();
    assertThat(svg.getAttribute("width")).isEqualTo("640");
    assertThat(image(plot).getWidth()).isEqualTo(1280);
    assertThat(image(plot).getHeight()).isEqualTo(2 * Integer.parseInt(svg.getAttribute("height")));
    assertThat(plot.toHtml()).contains("alt=\"Plot: &lt;Fit&gt;\" width=\"640\"");
  }

  @Test
  void restylingShowsInEveryForm() throws IOException {
    Plot plot = coefficients();
    assertThat(image(plot).getRGB(1, 1)).isEqualTo(Color.WHITE.getRGB());
    plot.chart().getStyler().setChartBackgroundColor(Color.RED);
    plot.chart().setTitle("Mine");
    assertThat(image(plot).getRGB(1, 1)).isEqualTo(Color.RED.getRGB());
    assertThat(plot.toSvg()).contains("rgb(255,0,0)");
    assertThat(plot.toString()).startsWith("Plot: Mine").containsPattern("wks +0.5 +0.25 +0.75");
  }

  @Test
  void aDarkThemeDarkensThePlotUnlessItsBackgroundWasChosen() {
    Plot plot = coefficients();
    assertThat(plot.toHtml())
        .contains("body[data-jp-theme-light=false] img.pk-plot{filter:", "<img class=\"pk-plot\"");
    plot.chart().getStyler().setChartBackgroundColor(Color.BLACK);
    assertThat(plot.toHtml()).doesNotContain("pk-plot");
  }

  @Test
  void oneVeryWideIntervalIsCutAndDoesNotFlattenTheRest() {
    double[] estimates = {-40, 0.5, 0.6};
    Plot plot =
        LineChart.of("", "", "")
            .bars(
                "a", STEPS, estimates, new double[] {-900, 0.4, 0.5}, new double[] {820, 0.6, 0.7})
            .plot();
    assertThat(plot.chart().getSeriesCollection())
        .allMatch(series -> series.getYMin() > 0.3 && series.getYMax() < 0.8);
    assertThat(plot.chart().getSeries("a").getYData()).containsExactly(0.5, 0.6);
    assertThat(plot.toString()).contains("An arrow marks").containsPattern("-40 +-900 +820");
  }

  @Test
  void intervalsOfLikeWidthsAreDrawnWhole() {
    Plot plot =
        LineChart.of("", "", "")
            .bars("a", STEPS, STEPS, new double[] {-3, 0, 1}, new double[] {3, 2, 3})
            .plot();
    assertThat(plot.chart().getSeriesCollection()).anyMatch(series -> series.getYMin() == -3);
    assertThat(plot.toString()).doesNotContain("arrow");
  }

  @Test
  void savesPngAndSvgOnly(@TempDir Path folder) {
    Plot plot = coefficients();
    plot.save(folder.resolve("a.png"));
    plot.save(folder.resolve("a.svg").toString());
    assertThat(folder.resolve("a.png")).hasBinaryContent(plot.toPng());
    assertThat(folder.resolve("a.svg")).content().contains("<svg");
    assertThatThrownBy(() -> plot.save(folder.resolve("a.jpg")))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining(".png, .svg");
  }

  @Test
  void pathsBreakAtGapsAndTheMeanUsesEveryUnit() {
    PanelRows time =
        new PanelRows("t", TIME.starts(), new int[] {0, 1, 5, 0, 5}, Integer::toString);
    Plot plot = PathChart.of("y", time, new double[] {1, 2, 3, 5, 8});
    assertThat(plot.chart().getSeries("One unit").getYData())
        .containsExactly(1, 2, 3, NONE, 5, NONE, 8, NONE);
    assertThat(plot.chart().getSeries("Mean of all units").getYData()).containsExactly(3, 2, 5.5);
  }

  @Test
  void participationListsEachPatternsSpells() {
    assertThat(ParticipationChart.of(TIME).toString())
        .containsPattern("1980 to 1981, 1983 +1")
        .contains("Patterns: 2");
  }

  @Test
  void withinAndBetweenSlopesCanHaveOppositeSigns() {
    double[] x = {0, 1, 2, 10, 12};
    double[] y = {18, 20, 22, 8, 12};
    assertThat(WithinBetweenChart.of("y", "x", TIME.starts(), y, x).toString())
        .containsPattern("Within slope +2 +Between slope +-1\\b");
    double[] fixed = {0.1, 0.1, 0.1, 0.7, 0.7};
    assertThat(WithinBetweenChart.of("y", "x", TIME.starts(), y, fixed).toString())
        .contains("x does not vary within units");
  }

  @Test
  void oneTermOfSeveralFitsGetsARowForEachFit() {
    List<CoefficientChart.Series> fits =
        List.of(
            new CoefficientChart.Series("OLS", List.of(new Whisker("x", 2, 1, 3))),
            new CoefficientChart.Series("Within", List.of(new Whisker("x", 5, 4, 6))));
    assertThat(CoefficientChart.compare("Coefficients", fits, "").toString())
        .containsPattern("OLS +2 +1 +3\\s+Within +5 +4 +6");
  }

  @Test
  void interceptsFarFromZeroFillThePlot() {
    List<Whisker> effects =
        IntStream.range(100, 140).mapToObj(v -> new Whisker("u", v, v - 1, v + 1)).toList();
    assertThat(EffectChart.of("Effects", "id", effects, "").chart().getSeriesCollection())
        .isNotEmpty()
        .allMatch(series -> series.getYMin() > 90);
  }

  @Test
  void largeInputsAreSampledAndThePlotSaysSo() {
    double[] values = new SplittableRandom(1).doubles(100_000).toArray();
    Plot residuals = ResidualChart.of("Residuals", values, values);
    assertThat(residuals.toString()).contains("A random 2,500 of 100,000 rows");
    assertThat(residuals.chart().getSeriesCollection())
        .allMatch(series -> series.getXData().length <= 2500);
    PanelRows time =
        new PanelRows(
            "t",
            IntStream.rangeClosed(0, 25_000).map(u -> 4 * u).toArray(),
            IntStream.range(0, 100_000).map(r -> r % 4).toArray(),
            Integer::toString);
    assertThat(PathChart.of("y", time, values).toString()).contains("A random 40 of 25,000 units");
    List<Whisker> effects =
        Arrays.stream(values, 0, 1000).mapToObj(v -> new Whisker("u", v, v - 1, v + 1)).toList();
    assertThat(EffectChart.of("Effects", "id", effects, "").toString())
        .contains("200 of 1,000 effects");
  }

  @Test
  void densityIsTheNormalsAndOutliersAreCounted() {
    Random random = new Random(1);
    double[] draws = DoubleStream.generate(random::nextGaussian).limit(20_000).toArray();
    draws[0] = 1e9;
    Plot plot =
        DistributionChart.of(
            "",
            "",
            List.of(
                new DistributionChart.Series("a", draws), new DistributionChart.Series("b", STEPS)),
            "",
            NONE);
    assertThat(plot.chart().getSeries("a").getYMax())
        .isCloseTo(1 / Math.sqrt(2 * Math.PI), within(0.02));
    assertThat(plot.toString()).contains("Values beyond the axis: 1.");
  }

  @Test
  void sharesStackToOneAndUnstableRootsAreMarked() {
    Plot shares =
        ShareChart.of(
            "", "h", STEPS, List.of("n", "k"), new double[][] {{1, 0.75, 0.5}, {0, 0.25, 0.5}});
    XYSeries upper = shares.chart().getSeries("k");
    assertThat(new double[] {upper.getYMin(), upper.getYMax()}).containsExactly(0.5, 1);
    assertThat(RootChart.of("", new double[] {0.9}, new double[] {1.2}).toString())
        .contains("1.5", "outside");
  }

  @Test
  void gridShowsEveryPanelAndASharedNoteOnce() throws IOException {
    List<Plot> panels =
        Stream.of("a", "b", "c")
            .map(
                name ->
                    LineChart.of(name, "h", "y")
                        .band("", STEPS, STEPS, STEPS, STEPS)
                        .note("Bands.")
                        .plot())
            .toList();
    Plot grid = PlotGrid.of("All", 2, panels);
    assertThat(grid.charts()).hasSize(3);
    assertThat(grid.toString()).startsWith("Plot: All").containsOnlyOnce("Bands.");
    assertThat(image(grid).getWidth()).isEqualTo(1600);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-15, 1e15, NONE, Double.POSITIVE_INFINITY})
  void extremeAndMissingValuesStillDraw(double scale) throws IOException {
    double[] values = DoubleStream.of(1, 2, 3, 4, 5).map(v -> v * scale).toArray();
    double[] noise = Arrays.stream(values).map(v -> 0.5 + v).toArray();
    List<Plot> plots =
        List.of(
            LineChart.of("", "", "").bars("", values, noise, noise, noise).plot(),
            CoefficientChart.of("", List.of(new Whisker("", scale, 0, 2 * scale)), ""),
            ResidualChart.of("", noise, values),
            PathChart.of("y", TIME, values),
            WithinBetweenChart.of("y", "x", TIME.starts(), noise, values),
            DistributionChart.of(
                "", "", List.of(new DistributionChart.Series("", values)), "", NONE));
    for (Plot plot : plots) {
      assertThat(plot.toSvg()).contains("<path").doesNotContain("NaN", "Infinity");
    }
  }

  @Test
  void tinyValuesAreShownInAPowerOfTen() {
    Plot plot = LineChart.of("", "h", "y").line("a", STEPS, new double[] {0, 2e-12, 4e-12}).plot();
    assertThat(plot.chart().getYAxisTitle()).isEqualTo("y (×10⁻¹²)");
    assertThat(plot.chart().getSeries("a").getYMax()).isCloseTo(4, within(1e-12));
  }
}
