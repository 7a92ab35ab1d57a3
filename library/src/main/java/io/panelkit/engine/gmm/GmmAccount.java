package io.panelkit.engine.gmm;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** What a GMM estimator says of itself, for the table and {@code explain()}. It fills one in. */
public final class GmmAccount {
  final String title;
  final List<Supplier<List<String>>> notes = new ArrayList<>();
  final List<Supplier<List<String>>> warnings = new ArrayList<>();
  boolean byEquation;
  boolean countsLevels;
  boolean robustSerialTests;
  String noSargan = "";
  private int shownOrders;
  private Supplier<List<String>> assumptions = List::of;

  public GmmAccount(String title) {
    this.title = title;
  }

  /** Has the table test for serial correlation, up to this order. */
  public GmmAccount showingSerialCorrelation(int orders) {
    shownOrders = orders;
    return this;
  }

  /** Begins each term's name with its outcome's, as in a VAR. */
  public GmmAccount namingEquations() {
    byEquation = true;
    return this;
  }

  /** Counts the rows in levels as the observations, whichever equations identify the slopes. */
  public GmmAccount countingLevels() {
    countsLevels = true;
    return this;
  }

  /** Keeps the tests of serial correlation robust, whatever the standard errors. */
  public GmmAccount withRobustSerialTests() {
    robustSerialTests = true;
    return this;
  }

  /** Says why Sargan's test does not apply; with no reason, it does. */
  public GmmAccount withoutSargan(String reason) {
    noSargan = reason;
    return this;
  }

  /** Gives the assumptions, which are put into words only for {@code explain()}. */
  public GmmAccount assuming(Supplier<List<String>> sentences) {
    assumptions = sentences;
    return this;
  }

  public GmmAccount remarking(List<String> moreNotes, List<String> moreWarnings) {
    return remarking(() -> moreNotes, () -> moreWarnings);
  }

  /** The same for remarks that take some work, which can wait for the write-up. */
  public GmmAccount remarking(
      Supplier<List<String>> moreNotes, Supplier<List<String>> moreWarnings) {
    notes.add(moreNotes);
    warnings.add(moreWarnings);
    return this;
  }

  public int shownOrders() {
    return shownOrders;
  }

  public List<String> assumptions() {
    return assumptions.get();
  }
}
