package io.panelkit;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.engine.gmm.GmmOptions.Weighting;
import io.panelkit.engine.gmm.Transform;
import io.panelkit.estimate.moments.ErrorsInVariables;
import io.panelkit.estimate.moments.ErrorsInVariables.Known;
import io.panelkit.estimate.moments.GrilichesHausman;
import io.panelkit.estimate.moments.MomentSpec;
import io.panelkit.estimate.moments.SecondMeasure;
import io.panelkit.formula.Expression;
import io.panelkit.formula.Term;
import io.panelkit.spec.ModelSpec;
import java.util.ArrayList;
import java.util.List;

/**
 * A model with regressors that are measured with error. It is in levels unless an option removes
 * the unit effect, and its errors are clustered by unit.
 *
 * <pre>{@code
 * m.mismeasured("wks", "ed").knownVariances(4, 0.5)
 * m.mismeasured("wks").differences().grilichesHausman()
 * }</pre>
 */
@CheckReturnValue
public final class MismeasuredModel extends UnfinishedModel {
  private final MomentSpec spec;
  private final List<Expression> mismeasured;
  private final int movingAverage;

  private MismeasuredModel(MomentSpec spec, List<Expression> mismeasured, int movingAverage) {
    this.spec = spec;
    this.mismeasured = mismeasured;
    this.movingAverage = movingAverage;
  }

  static MismeasuredModel of(ModelSpec model, String... variables) {
    List<Expression> mismeasured =
        Arguments.variables(model.frame(), variables).distinct().toList();
    for (Expression variable : mismeasured) {
      if (model.formula().terms().stream().flatMap(Term::flatten).noneMatch(variable::equals)) {
        throw PanelException.of(
            "%s is not among the regressors of %s. Name a regressor; error in the outcome needs no"
                + " correction.",
            variable.name(), model.formula());
      }
    }
    return new MismeasuredModel(MomentSpec.of(model), mismeasured, 0);
  }

  /** Removes the unit effect by first differences. */
  public MismeasuredModel differences() {
    return with(spec.with(Transform.DIFFERENCES));
  }

  /** Removes the unit effect by forward orthogonal deviations, as the within estimator does. */
  public MismeasuredModel orthogonal() {
    return with(spec.with(Transform.DEVIATIONS));
  }

  /**
   * For Griliches–Hausman: allows MA(q) measurement error, by leaving out q more periods each side.
   */
  public MismeasuredModel movingAverage(int order) {
    return new MismeasuredModel(spec, mismeasured, Arguments.order("movingAverage", order, 0));
  }

  /** For Griliches–Hausman: one instrument column for each lag or lead. */
  public MismeasuredModel collapse() {
    return with(spec.withCollapse());
  }

  /** For Griliches–Hausman: stops after the first of its two steps. */
  public MismeasuredModel oneStep() {
    return with(spec.with(spec.options().with(Weighting.ONE_STEP)));
  }

  /** For Griliches–Hausman: two-step errors without Windmeijer's correction. */
  public MismeasuredModel classical() {
    return with(spec.with(spec.options().withClassical()));
  }

  /** Fits by GMM, with each variable's values in other periods as its instruments. */
  public GmmFit grilichesHausman() {
    return GmmFit.of(new GrilichesHausman(mismeasured, movingAverage), spec);
  }

  /** Corrects least squares for errors with these variances, one for each variable. */
  public GmmFit knownVariances(double... variances) {
    return corrected(Known.VARIANCES, Names.given(variances, "list of variances").clone());
  }

  /**
   * Corrects least squares, given the share of each variable's variance that is true, as {@code
   * eivreg} does.
   */
  public GmmFit knownReliabilities(double... reliabilities) {
    return corrected(
        Known.RELIABILITIES, Names.given(reliabilities, "list of reliabilities").clone());
  }

  /**
   * Instruments the variable by a second noisy measure of it, and reports the variances that they
   * imply.
   */
  public GmmFit secondMeasure(String variable) {
    refuseGrilichesHausmanOptions();
    List<Expression> named = Arguments.variables(spec.model().frame(), variable).toList();
    if (named.size() > 1) {
      throw PanelException.of(
          "secondMeasure(\"%s\") names %s variables. Name one, or use iv(…).",
          variable, named.size());
    }
    if (mismeasured.size() != 1) {
      throw PanelException.of(
          "secondMeasure(…) serves one mismeasured variable, and %d are named. For several, use"
              + " iv(\"a + b ~ a2 + b2\").",
          mismeasured.size());
    }
    return GmmFit.of(new SecondMeasure(mismeasured.get(0), named.get(0)), spec);
  }

  private GmmFit corrected(Known known, double[] figures) {
    refuseGrilichesHausmanOptions();
    return GmmFit.of(new ErrorsInVariables(mismeasured, known, figures), spec);
  }

  private void refuseGrilichesHausmanOptions() {
    if (movingAverage > 0 || spec.collapsed() || spec.options().classical()) {
      throw new PanelException(
          "movingAverage(…), collapse() and classical() belong to grilichesHausman(). Remove them,"
              + " or use that estimator.");
    }
  }

  private MismeasuredModel with(MomentSpec other) {
    return new MismeasuredModel(other, mismeasured, movingAverage);
  }

  @Override
  Report preview() {
    List<String> calls = new ArrayList<>(spec.calls());
    calls.add(
        0, "mismeasured(" + Names.list(mismeasured.stream().map(Expression::name).toList()) + ")");
    calls.addAll(movingAverage == 0 ? List.of() : List.of("movingAverage(" + movingAverage + ")"));
    return preview("A model with measurement error", spec.model(), calls);
  }
}
