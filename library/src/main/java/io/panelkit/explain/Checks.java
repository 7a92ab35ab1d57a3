package io.panelkit.explain;

import io.panelkit.result.Diagnosis.Check;
import io.panelkit.result.Diagnosis.Verdict;
import io.panelkit.result.HypothesisTest;
import java.util.Locale;

/** Turns tests into the lines of a checklist. */
final class Checks {
  static final double LEVEL = 0.05;

  private Checks() {}

  /** A verdict and its meaning. */
  record Reading(Verdict verdict, String meaning) {}

  static Reading ok(String meaning) {
    return new Reading(Verdict.OK, meaning);
  }

  static Reading caution(String meaning) {
    return new Reading(Verdict.CAUTION, meaning);
  }

  static Reading problem(String meaning) {
    return new Reading(Verdict.PROBLEM, meaning);
  }

  static Check of(String name, String figure, Reading reading) {
    return new Check(name, figure, reading.verdict(), reading.meaning());
  }

  static Check of(String name, HypothesisTest test, Reading ifRejected, Reading otherwise) {
    return test.reason()
        .map(reason -> unavailable(name, reason))
        .orElseGet(() -> of(name, figure(test), test.pValue() < LEVEL ? ifRejected : otherwise));
  }

  static Check unavailable(String name, String reason) {
    String sentence = Character.toUpperCase(reason.charAt(0)) + reason.substring(1);
    return new Check(
        name, "", Verdict.UNAVAILABLE, sentence.endsWith(".") ? sentence : sentence + ".");
  }

  static String figure(HypothesisTest test) {
    String symbol =
        test.denominatorDf() > 0
            ? "F(" + test.df() + ", " + test.denominatorDf() + ")"
            : test.df() > 0 ? "χ²(" + test.df() + ")" : "z";
    String p =
        test.pValue() < 0.0005
            ? "p < 0.001"
            : String.format(Locale.ROOT, "p = %.3f", test.pValue());
    return String.format(Locale.ROOT, "%s = %.2f, %s", symbol, test.statistic(), p);
  }
}
