package io.panelkit;

import static io.panelkit.base.Names.given;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.PanelException;
import io.panelkit.display.table.OutputFile;
import io.panelkit.frame.WideTable;
import io.panelkit.io.ColumnNotes;
import io.panelkit.io.DataFile;
import io.panelkit.io.DateOrder;
import io.panelkit.io.DecimalMark;
import io.panelkit.io.DelimitedWriter;
import io.panelkit.io.ExcelWriter;
import io.panelkit.io.LongTable;
import io.panelkit.io.ReadSettings;
import io.panelkit.io.StataWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Reads a file of your own into a Tablesaw table: CSV or other delimited text, plain or gzipped, a
 * Stata {@code .dta} file, or an Excel {@code .xlsx} workbook. It also reshapes and saves tables.
 * An ordinary file needs no options. Where a file can be read in two ways, the message names the
 * cell and the option that settles it.
 *
 * <pre>{@code
 * Table firms = Data.read("firms.dta");
 * Table prices = Data.options().sheet("2020").dayFirst().read("prices.xlsx");
 * Table countries = Data.toLong(Data.read("indicators.csv"));
 * Data.write(countries, "countries.dta");
 * }</pre>
 */
@CheckReturnValue
public final class Data {
  private Data() {}

  /** Reads the file at {@code path}, which may start with {@code ~} for your home folder. */
  public static Table read(String path) {
    return options().read(path);
  }

  /** Reads the file at {@code path}. */
  public static Table read(Path path) {
    return options().read(path);
  }

  /**
   * Saves a table in the format that the file's ending names: {@code .dta}, which keeps labels,
   * {@code .csv} or {@code .xlsx}. If it fails, an older file of that name stays as it was.
   *
   * <pre>{@code
   * Data.write(panel.with("lhours", "log(hours)").table(), "clean.dta");
   * }</pre>
   */
  public static void write(Table table, String path) {
    write(table, OutputFile.path(path));
  }

  /** Saves a table at {@code path}, as {@code .dta}, {@code .csv} or {@code .xlsx}. */
  public static void write(Table table, Path path) {
    given(table, "table");
    OutputFile file = OutputFile.of(path, "table of data", List.of("dta", "csv", "xlsx"));
    OutputFile.Content content =
        switch (file.extension()) {
          case "dta" -> new StataWriter(table)::write;
          case "csv" -> new DelimitedWriter(table)::write;
          default -> new ExcelWriter(table)::write;
        };
    file.write(content);
  }

  /** Starts a chain of options that ends in {@code read(path)}. */
  public static Options options() {
    return new Options(ReadSettings.NONE);
  }

  /**
   * Reshapes a table with a column for each period into one with a row for each unit and period.
   * The unit comes first, then {@code year} or {@code period}, then the variables.
   *
   * <pre>{@code
   * Data.toLong(wide)                   // every variable: wage1980, wage1981, hours1980 …
   * Data.toLong(wide, "wage", "hours")  // only these; other columns are repeated as they are
   * Data.toLong(worldBank)              // columns 1960, 1961 …: a variable for each indicator
   * Data.toLong(byYear, "gdp")          // columns 1960, 1961 …: one variable, named gdp
   * }</pre>
   */
  public static Table toLong(Table wide, String... variables) {
    return LongTable.of(given(wide, "table"), listed(variables, "variable's name"));
  }

  /**
   * Reshapes a table with a row for each unit and period into one with a row for each unit. The
   * unit comes first, then a column for each variable and period, then the columns that are
   * constant within units.
   *
   * <pre>{@code
   * Data.toWide(table, "id", "year")          // every column that varies within a unit
   * Data.toWide(table, "id", "year", "wage")  // wage1980, wage1981 …; others that vary are left out
   * }</pre>
   */
  public static Table toWide(Table table, String unit, String time, String... variables) {
    return WideTable.of(
        given(table, "table"),
        given(unit, "unit's name"),
        given(time, "time's name"),
        listed(variables, "variable's name"));
  }

  /**
   * Lists a table's columns with their types, missing cells and any labels that their file gave.
   */
  public static Table codebook(Table table) {
    List<Column<?>> columns = given(table, "table").columns();
    Table book =
        Table.create(
            "Columns of " + Objects.requireNonNullElse(table.name(), "the table"),
            StringColumn.create("column", table.columnNames()),
            StringColumn.create("type", columns.stream().map(Data::kind)),
            IntColumn.create("missing", columns.stream().mapToInt(Column::countMissing)));
    Stream.of(
            StringColumn.create("label", columns.stream().map(c -> ColumnNotes.of(c).label())),
            StringColumn.create("values", columns.stream().map(Data::valueLabels)))
        .filter(notes -> notes.countMissing() < notes.size())
        .forEach(book::addColumns);
    return book;
  }

  private static List<String> listed(String[] texts, String what) {
    return Stream.of(given(texts, what)).map(text -> given(text, what)).toList();
  }

  private static String kind(Column<?> column) {
    if (ColumnNotes.of(column).periods() != null) {
      return "period";
    }
    return switch (column.type().name()) {
      case "SHORT", "INTEGER", "LONG" -> "whole number";
      case "FLOAT", "DOUBLE" -> "number";
      case "BOOLEAN" -> "true or false";
      case "LOCAL_DATE" -> "date";
      case "LOCAL_DATE_TIME", "INSTANT" -> "date and time";
      case "LOCAL_TIME" -> "time of day";
      default -> "text";
    };
  }

  private static String valueLabels(Column<?> column) {
    return ColumnNotes.of(column).valueLabels().entrySet().stream()
        .map(label -> label.getKey() + " = " + label.getValue())
        .collect(Collectors.joining("; "));
  }

  /** What a file cannot say for itself. Each option returns a new object. */
  @CheckReturnValue
  public static final class Options {
    private final ReadSettings settings;

    private Options(ReadSettings settings) {
      this.settings = settings;
    }

    /** Splits fields at {@code separator}. A space stands for any run of spaces. */
    public Options separator(char separator) {
      return new Options(settings.separator(separator));
    }

    /** Reads 1,234 as more than a thousand, and 1.234 as less than two. */
    public Options decimalPoint() {
      return new Options(settings.decimal(DecimalMark.POINT));
    }

    /** Reads 1,234 as less than two, and 1.234 as more than a thousand. */
    public Options decimalComma() {
      return new Options(settings.decimal(DecimalMark.COMMA));
    }

    /** Reads 03/04/2020 as 3 April. */
    public Options dayFirst() {
      return new Options(settings.dates(DateOrder.DAY_FIRST));
    }

    /** Reads 03/04/2020 as 4 March. */
    public Options monthFirst() {
      return new Options(settings.dates(DateOrder.MONTH_FIRST));
    }

    /** Reads text in the encoding {@code name}, such as {@code "windows-1250"}. */
    public Options encoding(String name) {
      return new Options(settings.encoding(given(name, "encoding")));
    }

    /** Reads the workbook's sheet {@code name}, and not the first that holds a table. */
    public Options sheet(String name) {
      return new Options(settings.sheet(given(name, "sheet's name")));
    }

    /** Takes the columns' names from this line or row, counted from 1, and skips all above it. */
    public Options headerLine(int line) {
      return new Options(settings.headerLine(line));
    }

    /** Leaves out these lines or rows, counted from 1: a row of units, or of totals. */
    public Options skipLines(int... lines) {
      return new Options(settings.skipLines(given(lines, "list of lines")));
    }

    /** Reads these values as missing in every column: {@code missing("-99", "refused")}. */
    public Options missing(String... values) {
      return new Options(settings.missing(listed(values, "missing value")));
    }

    /** Keeps these columns as text, just as they are written. */
    public Options text(String... columns) {
      return new Options(settings.text(listed(columns, "column's name")));
    }

    /** Reads these columns as numbers, or says why not: 007 becomes 7, and 5% becomes 5. */
    public Options numbers(String... columns) {
      return new Options(settings.numbers(listed(columns, "column's name")));
    }

    /** Reads the file at {@code path}, which may start with {@code ~} for your home folder. */
    public Table read(String path) {
      if (given(path, "file's name").matches("(?i)(https?|ftp)://.*")) {
        throw new PanelException(
            path + " is an address on the web. Download the file, then read it.");
      }
      boolean home = path.startsWith("~/") || path.startsWith("~\\");
      try {
        return read(Path.of(home ? System.getProperty("user.home") + path.substring(1) : path));
      } catch (InvalidPathException e) {
        throw new PanelException(
            "\"%s\" is not a path here (%s). Check it, or rename the file."
                .formatted(path, e.getReason()),
            e);
      }
    }

    /** Reads the file at {@code path}. */
    public Table read(Path path) {
      return DataFile.read(given(path, "file's name"), settings);
    }

    @Override
    public String toString() {
      return "Data.options()" + settings.calls() + ": end it with read(path).";
    }
  }
}
