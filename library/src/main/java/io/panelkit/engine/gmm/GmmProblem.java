package io.panelkit.engine.gmm;

import io.panelkit.spec.ModelSpec;
import java.util.List;

/**
 * All that an estimator hands to the engine. The same description feeds the table and {@code
 * explain()}.
 *
 * @param shownOrders the orders of serial correlation that the table tests unasked
 * @param byEquation whether a term's name begins with its outcome's, as in a VAR
 * @param noSargan why Sargan's test does not apply; empty if it does
 */
public record GmmProblem(
    String title,
    ModelSpec spec,
    MomentSystem system,
    GmmOptions options,
    int shownOrders,
    boolean byEquation,
    String noSargan,
    List<String> assumptions,
    List<String> notes,
    List<String> warnings) {
  public static GmmProblem of(
      String title, ModelSpec spec, MomentSystem system, GmmOptions options) {
    return new GmmProblem(
        title, spec, system, options, 0, false, "", List.of(), List.of(), List.of());
  }

  public GmmProblem withSystem(MomentSystem other) {
    return new GmmProblem(
        title,
        spec,
        other,
        options,
        shownOrders,
        byEquation,
        noSargan,
        assumptions,
        notes,
        warnings);
  }

  public GmmProblem showingSerialCorrelation(int orders) {
    return new GmmProblem(
        title, spec, system, options, orders, byEquation, noSargan, assumptions, notes, warnings);
  }

  public GmmProblem withoutSargan(String reason) {
    return new GmmProblem(
        title,
        spec,
        system,
        options,
        shownOrders,
        byEquation,
        reason,
        assumptions,
        notes,
        warnings);
  }

  public GmmProblem assuming(List<String> sentences) {
    return new GmmProblem(
        title,
        spec,
        system,
        options,
        shownOrders,
        byEquation,
        noSargan,
        sentences,
        notes,
        warnings);
  }

  public GmmProblem remarking(List<String> newNotes, List<String> newWarnings) {
    return new GmmProblem(
        title,
        spec,
        system,
        options,
        shownOrders,
        byEquation,
        noSargan,
        assumptions,
        newNotes,
        newWarnings);
  }

  public GmmProblem namingEquations() {
    return new GmmProblem(
        title, spec, system, options, shownOrders, true, noSargan, assumptions, notes, warnings);
  }

  public GmmProblem withSpec(ModelSpec other) {
    return new GmmProblem(
        title,
        other,
        system,
        options,
        shownOrders,
        byEquation,
        noSargan,
        assumptions,
        notes,
        warnings);
  }

  /**
   * The equation whose rows count as the observations. A static model in orthogonal deviations is a
   * within estimator, and counts every row as that does.
   */
  public Transform counted() {
    Transform first = system.equations().get(0);
    boolean dynamic = shownOrders > 0 || byEquation;
    return system.removesEffect() && (dynamic || first == Transform.DIFFERENCES)
        ? first
        : Transform.LEVELS;
  }
}
