package io.panelkit.io;

import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A textbook panel that comes in the jar. */
public record BundledPanel(
    String file, String unit, String time, int rows, String topic, String source) {
  private static final List<BundledPanel> ALL =
      List.of(
          new BundledPanel(
              "abdata.csv.gz",
              "firm",
              "year",
              1031,
              "Employment in UK firms",
              "Arellano and Bond (1991)"),
          new BundledPanel(
              "airfare.dta.gz",
              "id",
              "year",
              4596,
              "Fares and concentration on US routes",
              "Wooldridge; Kwon, from the US Department of Transportation"),
          new BundledPanel(
              "cigar.csv.gz",
              "state",
              "year",
              1380,
              "Cigarette demand in US states",
              "Baltagi and Levin (1992)"),
          new BundledPanel(
              "crime4.dta.gz",
              "county",
              "year",
              630,
              "Crime in North Carolina's counties",
              "Wooldridge; Cornwell and Trumbull (1994)"),
          new BundledPanel(
              "ezunem.dta.gz",
              "city",
              "year",
              198,
              "Enterprise zones and unemployment claims",
              "Wooldridge; Papke (1994)"),
          new BundledPanel(
              "grunfeld.csv.gz", "firm", "year", 200, "Investment by US firms", "Grunfeld (1958)"),
          new BundledPanel(
              "jtrain.dta.gz",
              "fcode",
              "year",
              471,
              "Training grants and scrap rates",
              "Wooldridge; Holzer, Block, Cheatham and Knott (1993)"),
          new BundledPanel(
              "mathpnl.dta.gz",
              "distid",
              "year",
              3850,
              "School spending and pass rates",
              "Wooldridge; Papke, from the Michigan Department of Education"),
          new BundledPanel(
              "murder.dta.gz",
              "id",
              "year",
              153,
              "Murder rates and executions",
              "Wooldridge; Statistical Abstract of the United States"),
          new BundledPanel(
              "nlswork.csv.gz",
              "idcode",
              "year",
              28_534,
              "Wages of young women",
              "National Longitudinal Survey, US Bureau of Labor Statistics"),
          new BundledPanel(
              "psid.csv.gz", "id", "t", 4165, "Wages and schooling", "Cornwell and Rupert (1988)"),
          new BundledPanel(
              "wagepan.dta.gz",
              "nr",
              "year",
              4360,
              "Unions and young men's wages",
              "Wooldridge; Vella and Verbeek (1998)"));

  /** Stata's files hold these columns as floats, and its printed digits depend on that. */
  private static final Map<String, List<String>> SINGLE_PRECISION =
      Map.of("psid", List.of("lwage"), "nlswork", List.of("ln_wage", "ttl_exp", "tenure"));

  /** The panel that a user means by {@code name}. */
  public static BundledPanel named(@Nullable String name) {
    if (name == null) {
      throw new PanelException("The data set's name is null. Give one from Datasets.list().");
    }
    return ALL.get(Names.place("data set", name, ALL.stream().map(BundledPanel::name).toList()));
  }

  /** A row for each panel. */
  public static Table list() {
    return Table.create(
        "Bundled data sets",
        text("name", BundledPanel::name),
        text("unit", BundledPanel::unit),
        text("time", BundledPanel::time),
        IntColumn.create("rows", ALL.stream().mapToInt(BundledPanel::rows)),
        text("topic", BundledPanel::topic),
        text("source", BundledPanel::source));
  }

  /** A fresh table. */
  public Table read() {
    Table table = parse();
    for (String column : SINGLE_PRECISION.getOrDefault(name(), List.of())) {
      DoubleColumn values = table.doubleColumn(column);
      for (int row = 0; row < values.size(); row++) {
        values.set(row, (float) values.getDouble(row));
      }
    }
    return table;
  }

  private String name() {
    return file.substring(0, file.indexOf('.'));
  }

  private Table parse() {
    try (InputStream in = BundledPanel.class.getResourceAsStream("/io/panelkit/datasets/" + file)) {
      byte[] bytes = Objects.requireNonNull(in, file).readAllBytes();
      StoredBytes stored =
          new StoredBytes(file, bytes.length, () -> new ByteArrayInputStream(bytes));
      return file.contains(".dta")
          ? StataReader.read(stored, ReadSettings.NONE)
          : DelimitedReader.read(stored, ReadSettings.NONE.separator(','));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static StringColumn text(String name, Function<BundledPanel, String> cell) {
    return StringColumn.create(name, ALL.stream().map(cell));
  }
}
