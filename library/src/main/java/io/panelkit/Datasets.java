package io.panelkit;

import io.panelkit.io.BundledPanel;
import tech.tablesaw.api.Table;

/**
 * The textbook panels. Each starts with its unit, its time and its usual outcome, and each call
 * returns a fresh table.
 *
 * <pre>{@code
 * Panel.of(Datasets.psid()).dynamic().lags(2).gmm()
 * Datasets.list()
 * Datasets.named("wagepan")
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
    return named("psid");
  }

  /**
   * Employment in 140 UK firms, 1976 to 1984, unbalanced, from Arellano and Bond (1991): {@code
   * firm, year, n, w, k, ys, sector, emp, wage, capital, output}. The columns {@code n, w, k, ys}
   * are the logarithms of the last four.
   */
  public static Table abdata() {
    return named("abdata");
  }

  /**
   * Cigarette demand in 46 US states, 1963 to 1992, from Baltagi and Levin (1992): {@code state,
   * year, lnC, lnP, lnY, lnPn, price, pop, pop16, cpi, ndi, sales, pimin}. The logarithms are of
   * sales, the real price, real income and the lowest real price in a neighbouring state.
   */
  public static Table cigar() {
    return named("cigar");
  }

  /**
   * Investment by 10 US firms, 1935 to 1954, from Grunfeld (1958): {@code firm, year, inv, value,
   * capital}.
   */
  public static Table grunfeld() {
    return named("grunfeld");
  }

  /**
   * Wages of 4,711 women in the National Longitudinal Survey of Young Women (US Bureau of Labor
   * Statistics), 1968 to 1988, with gaps and missing cells: {@code idcode, year, ln_wage, birth_yr,
   * age, race, msp, nev_mar, grade, collgrad, not_smsa, c_city, south, ind_code, occ_code, union,
   * wks_ue, ttl_exp, tenure, hours, wks_work}.
   */
  public static Table nlswork() {
    return named("nlswork");
  }

  /**
   * The panel called {@code name} in {@link #list()}. Wooldridge's come with their variables'
   * labels, which {@link Data#codebook} shows.
   *
   * <pre>{@code
   * Panel.of(Datasets.named("wagepan")).model("lwage ~ union + married").within()
   * }</pre>
   */
  public static Table named(String name) {
    return BundledPanel.named(name).read();
  }

  /** A row for each panel: its name, unit, time, number of rows, topic and source. */
  public static Table list() {
    return BundledPanel.list();
  }
}
