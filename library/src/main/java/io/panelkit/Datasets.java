package io.panelkit;

import io.panelkit.io.DelimitedReader;
import io.panelkit.io.Settings;
import io.panelkit.io.StoredBytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * The textbook panels. Each starts with its unit, its time and its usual outcome, and each call
 * returns a fresh table.
 *
 * <pre>{@code
 * Panel.of(Datasets.psid()).dynamic().lags(2).gmm()
 * }</pre>
 */
public final class Datasets {
  private Datasets() {}

  /**
   * Wages of 595 people in the Panel Study of Income Dynamics, 1976 to 1982, from Cornwell and
   * Rupert (1988) and Baltagi and Khanti-Akom (1990): {@code id, t, lwage, exp, exp2, wks, occ,
   * ind, south, smsa, ms, fem, union, ed, blk}.
   */
  public static Table psid() {
    return load("psid", "lwage");
  }

  /**
   * Employment in 140 UK firms, 1976 to 1984, unbalanced, from Arellano and Bond (1991): {@code
   * firm, year, n, w, k, ys, sector, emp, wage, capital, output}. The columns {@code n, w, k, ys}
   * are the logarithms of the last four.
   */
  public static Table abdata() {
    return load("abdata");
  }

  /**
   * Cigarette demand in 46 US states, 1963 to 1992, from Baltagi and Levin (1992): {@code state,
   * year, lnC, lnP, lnY, lnPn, price, pop, pop16, cpi, ndi, sales, pimin}. The logarithms are of
   * sales, the real price, real income and the lowest real price in a neighbouring state.
   */
  public static Table cigar() {
    return load("cigar");
  }

  /**
   * Investment by 10 US firms, 1935 to 1954, from Grunfeld (1958): {@code firm, year, inv, value,
   * capital}.
   */
  public static Table grunfeld() {
    return load("grunfeld");
  }

  /**
   * Wages of 4,711 women in the National Longitudinal Survey of Young Women (US Bureau of Labor
   * Statistics), 1968 to 1988, with gaps and missing cells: {@code idcode, year, ln_wage, birth_yr,
   * age, race, msp, nev_mar, grade, collgrad, not_smsa, c_city, south, ind_code, occ_code, union,
   * wks_ue, ttl_exp, tenure, hours, wks_work}.
   */
  public static Table nlswork() {
    return load("nlswork", "ln_wage", "ttl_exp", "tenure");
  }

  private static Table load(String name, String... singlePrecision) {
    Table table = parse(name);
    // Stata's files hold these columns as floats, and its printed digits depend on that.
    for (String column : singlePrecision) {
      DoubleColumn values = table.doubleColumn(column);
      for (int row = 0; row < values.size(); row++) {
        values.set(row, (float) values.getDouble(row));
      }
    }
    return table;
  }

  private static Table parse(String name) {
    String file = name + ".csv.gz";
    try (InputStream in = Datasets.class.getResourceAsStream("datasets/" + file)) {
      byte[] bytes = Objects.requireNonNull(in, file).readAllBytes();
      StoredBytes source =
          new StoredBytes(file, bytes.length, () -> new ByteArrayInputStream(bytes));
      return DelimitedReader.read(source, Settings.NONE.separator(','));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
