package io.panelkit.estimate.gmm;

import io.panelkit.estimate.ModelSpec;
import java.util.List;

/**
 * All that an estimator hands to the engine. The same description feeds the table and {@code
 * explain()}.
 *
 * @param shownOrders the orders of serial correlation that the table tests unasked
 * @param noSargan why Sargan's test does not apply; empty if it does
 */
public record GmmProblem(
    String title,
    ModelSpec spec,
    MomentSystem system,
    GmmOptions options,
    int shownOrders,
    String noSargan,
    List<String> assumptions,
    List<String> notes,
    List<String> warnings) {
  public static GmmProblem of(
      String title, ModelSpec spec, MomentSystem system, GmmOptions options) {
    return new GmmProblem(title, spec, system, options, 0, "", List.of(), List.of(), List.of());
  }

  public GmmProblem withSystem(MomentSystem other) {
    return new GmmProblem(
        title, spec, other, options, shownOrders, noSargan, assumptions, notes, warnings);
  }

  public GmmProblem showingSerialCorrelation(int orders) {
    return new GmmProblem(
        title, spec, system, options, orders, noSargan, assumptions, notes, warnings);
  }

  public GmmProblem withoutSargan(String reason) {
    return new GmmProblem(
        title, spec, system, options, shownOrders, reason, assumptions, notes, warnings);
  }

  public GmmProblem assuming(List<String> sentences) {
    return new GmmProblem(
        title, spec, system, options, shownOrders, noSargan, sentences, notes, warnings);
  }

  public GmmProblem remarking(List<String> newNotes, List<String> newWarnings) {
    return new GmmProblem(
        title, spec, system, options, shownOrders, noSargan, assumptions, newNotes, newWarnings);
  }
}
