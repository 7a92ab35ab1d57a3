package io.panelkit.display.office;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.display.chart.LineChart;
import io.panelkit.display.table.Block;
import io.panelkit.display.table.Cell;
import io.panelkit.display.table.Document;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.swing.text.DefaultStyledDocument;
import javax.swing.text.rtf.RTFEditorKit;
import javax.xml.parsers.DocumentBuilderFactory;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Each file is read back by a reader that is not ours. */
class OfficeFilesTest {
  private static final List<String> LABELS =
      List.of("R&D <share>", "=SUM(A1)", "{\\b x} %s $1", "Профсоюз 中文 😀", "007");

  private static final Block.Grid FIGURES =
      Block.Grid.of(
          "",
          List.of("", "(1)"),
          List.of(
              List.of(Cell.text("x"), new Cell.Rounded(-1 / 3.0, "-0.333", "", "**")),
              List.of(Cell.EMPTY, new Cell.Rounded(12.5, "12.5", "(", ")")),
              List.of(Cell.text("tiny"), Cell.estimate(1e-9)),
              List.of(Cell.text("none"), Cell.estimate(Double.NaN))));

  private static final Report EVERYTHING =
      Report.showing(
          Document.of(
              "Title",
              FIGURES,
              Block.Grid.of(
                  "", List.of(), LABELS.stream().map(l -> List.of(Cell.text(l))).toList()),
              new Block.Note("bell\u0007and\u0000null\uFFFF\uD800"),
              new Block.Facts(List.of(new Block.Fact("Units", Cell.count(30)))),
              new Block.Equation("\\frac{a}{\\beta}", "a / β"),
              new Block.Equation("\\unheardof{x}", "plain form"),
              new Block.Figure(
                  LineChart.of("\"<&", "x", "y")
                      .line("", new double[] {1, 2}, new double[] {3, 5})
                      .plot())));

  @TempDir Path folder;

  private Path saved(Report report, String name) {
    Path file = folder.resolve(name);
    report.save(file);
    return file;
  }

  private static Element xml(ZipFile zip, String part) throws Exception {
    try (InputStream in = zip.getInputStream(zip.getEntry(part))) {
      return DocumentBuilderFactory.newInstance()
          .newDocumentBuilder()
          .parse(in)
          .getDocumentElement();
    }
  }

  private static List<Element> all(Element root, String tag) {
    NodeList nodes = root.getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  @Test
  void wordHoldsTextAsTextWithEquationsAndPlots() throws Exception {
    try (ZipFile zip = new ZipFile(saved(EVERYTHING, "t.docx").toFile())) {
      for (ZipEntry part : Collections.list(zip.entries())) {
        if (!part.getName().endsWith(".png")) {
          assertThat(xml(zip, part.getName()).hasChildNodes()).isTrue();
        }
      }
      Element body = xml(zip, "word/document.xml");
      assertThat(all(body, "w:t").stream().map(Element::getTextContent))
          .containsAll(LABELS)
          .contains("-0.333**", "(12.5)", "bell and null", "plain form");
      assertThat(all(body, "m:den")).map(Element::getTextContent).containsExactly("β");
      assertThat(all(body, "wp:docPr").get(0).getAttribute("descr")).isEqualTo("Plot: \"<&");
      assertThat(zip.getEntry("word/media/figure1.png").getSize()).isPositive();
    }
  }

  /** In Times at 10 points, a digit or a star is 100 twips wide, and a bracket 67. */
  @Test
  void decimalPointsLineUpBetweenRules() {
    List<Part.Row> rows = ((Part.Table) Typesetter.set(Document.of("", FIGURES)).get(0)).rows();
    int starred = rows.get(1).boxes().get(1).indent() + 3 * 100 + 2 * 100;
    int bracketed = rows.get(2).boxes().get(1).indent() + 100 + 67;
    assertThat(bracketed).isBetween(starred - 1, starred + 1);
    assertThat(rows)
        .map(Part.Row::below)
        .containsExactly(
            Part.Rule.LIGHT, Part.Rule.NONE, Part.Rule.NONE, Part.Rule.NONE, Part.Rule.HEAVY);
  }

  @Test
  void aWideTableIsCutIntoPanelsThatFitThePage() {
    List<Cell> row = new ArrayList<>(List.of(Cell.text("label")));
    IntStream.range(0, 40).forEach(c -> row.add(Cell.estimate(1000.125 + c)));
    List<String> figures = new ArrayList<>();
    for (Part part : Typesetter.set(Document.of("", Block.Grid.of("", List.of(), List.of(row))))) {
      if (part instanceof Part.Table table) {
        assertThat(table.widths().stream().mapToInt(w -> w).sum()).isLessThanOrEqualTo(Part.LINE);
        List<String> texts = table.rows().get(0).boxes().stream().map(Part.Box::text).toList();
        assertThat(texts).startsWith("label");
        figures.addAll(texts.subList(1, texts.size()));
      }
    }
    assertThat(figures).isEqualTo(IntStream.range(1000, 1040).mapToObj(n -> n + ".125").toList());
  }

  @Test
  void richTextHoldsTextAsText() throws Exception {
    Path file = saved(EVERYTHING, "t.rtf");
    assertThat(Files.readString(file)).matches("\\p{ASCII}*").contains("\\pngblip", "{\\mden");
    DefaultStyledDocument read = new DefaultStyledDocument();
    try (InputStream in = Files.newInputStream(file)) {
      new RTFEditorKit().read(in, read, 0);
    }
    assertThat(read.getText(0, read.getLength())).contains(LABELS).contains("-0.333**", "(12.5)");
  }

  @Test
  void aWorkbookHoldsFiguresAsNumbersAndNoFormula() throws IOException {
    try (ReadableWorkbook book =
        new ReadableWorkbook(
            Files.newInputStream(saved(EVERYTHING, "t.xlsx")), new ReadingOptions(true, false))) {
      var cells =
          book.getFirstSheet().read().stream().flatMap(Row::stream).filter(c -> c != null).toList();
      assertThat(cells).noneMatch(cell -> cell.getType() == CellType.FORMULA);
      assertThat(cells)
          .filteredOn(cell -> cell.getType() == CellType.STRING)
          .map(cell -> cell.getText())
          .containsAll(LABELS)
          .contains("(1)", ".", "a / β");
      var numbers = cells.stream().filter(cell -> cell.getType() == CellType.NUMBER).toList();
      assertThat(numbers)
          .map(cell -> cell.asNumber().doubleValue())
          .containsExactly(-1 / 3.0, 12.5, 1e-9, 30.0);
      assertThat(numbers.get(0).getDataFormatString()).startsWith("0.000\\*\\*");
      assertThat(numbers.get(1).getDataFormatString()).startsWith("\\(0.0\\)").contains(";\\(\\-");
      assertThat(numbers.get(2).getDataFormatString()).startsWith("0.000E+00");
    }
  }

  @Test
  void aWorkbookThatCannotBeMadeLeavesTheOldOne() throws IOException {
    Path file = saved(EVERYTHING, "t.xlsx");
    byte[] before = Files.readAllBytes(file);
    Report tooLong = Report.showing(Document.of("", new Block.Note("x".repeat(40_000))));
    assertThatThrownBy(() -> tooLong.save(file))
        .isInstanceOf(PanelException.class)
        .hasMessageContaining("too long");
    assertThat(file).hasBinaryContent(before);
  }
}
