package io.panelkit;

import com.google.errorprone.annotations.CheckReturnValue;
import io.panelkit.base.Covariance;
import io.panelkit.base.Names;
import io.panelkit.base.PanelException;
import io.panelkit.display.Report;
import io.panelkit.estimate.mixed.Mixed;
import io.panelkit.spec.MixedSpec;
import io.panelkit.spec.ModelSpec;
import io.panelkit.spec.RandomTerm;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A linear mixed model, ready for its random effects. Whether levels are nested or crossed is read
 * from the data.
 *
 * <pre>{@code
 * m.mixed().slopes("id", "exp", "wks").ml()
 * m.mixed().intercept("region").intercept("region:village").reml()
 * }</pre>
 */
@CheckReturnValue
public final class MixedModel extends UnfinishedModel {
  private static final Mixed MIXED = new Mixed();

  private final ModelSpec spec;
  private final List<RandomTerm> terms;

  MixedModel(ModelSpec spec, List<RandomTerm> terms) {
    spec.requireOnly(MIXED.call(), MIXED.options());
    this.spec = spec;
    this.terms = List.copyOf(terms);
  }

  /**
   * Adds a random intercept for each value of a column. Write {@code "region:village"} if the same
   * code names a different village in each region.
   */
  public MixedModel intercept(String group) {
    return with(terms, RandomTerm.of(spec.frame(), group, List.of()));
  }

  /**
   * Adds a random intercept and random slopes for each group, all correlated. A slope is any term
   * that a formula takes.
   */
  public MixedModel slopes(String group, String slope, String... more) {
    List<String> slopes =
        Stream.concat(Stream.of(slope), Stream.of(Names.all(more, "slope")))
            .map(one -> Names.given(one, "slope"))
            .toList();
    return with(terms, RandomTerm.of(spec.frame(), group, slopes));
  }

  /** Sets the covariance of the effects that the last {@link #slopes} added. */
  public MixedModel covariance(Covariance covariance) {
    return changeLast(
        "covariance(…)", term -> term.withCovariance(Names.given(covariance, "covariance")));
  }

  /** Takes the intercept out of the effects that the last {@link #slopes} added. */
  public MixedModel noIntercept() {
    return changeLast("noIntercept()", RandomTerm::noIntercept);
  }

  /** Fits by maximum likelihood, like Stata's {@code mixed}. */
  public MixedFit ml() {
    return new MixedFit(MIXED.fit(new MixedSpec(spec, requireTerms(), false)));
  }

  /** Fits by restricted maximum likelihood, like lme4's {@code lmer}. */
  public MixedFit reml() {
    return new MixedFit(MIXED.fit(new MixedSpec(spec, requireTerms(), true)));
  }

  private List<RandomTerm> requireTerms() {
    if (terms.isEmpty()) {
      throw PanelException.of(
          "The mixed model has no random effects. Add some, as in mixed().intercept(\"%s\").",
          spec.frame().unit());
    }
    return terms;
  }

  private MixedModel changeLast(String option, UnaryOperator<RandomTerm> change) {
    int last = terms.size() - 1;
    if (last < 0 || terms.get(last).slopes().isEmpty()) {
      throw new PanelException(
          option + " changes the slopes(…) just before it, and there is none. Move it there.");
    }
    return with(terms.subList(0, last), change.apply(terms.get(last)));
  }

  private MixedModel with(List<RandomTerm> earlier, RandomTerm term) {
    return new MixedModel(spec, Stream.concat(earlier.stream(), Stream.of(term)).toList());
  }

  @Override
  Report preview() {
    return preview("A mixed model", spec, terms.stream().map(RandomTerm::call).toList());
  }
}
