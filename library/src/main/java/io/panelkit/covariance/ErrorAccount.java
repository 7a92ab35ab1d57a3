package io.panelkit.covariance;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a fit's standard errors are, and what they allow for. Tables, explanations and checklists
 * read this, and so never ask which kind they are.
 *
 * @param label a few words, for a comparison of fits
 * @param note how they were computed, for beneath the table
 * @param assumption what they need, for {@code explain()}; may be empty
 * @param clusters how many independent groups they rest on, or 0
 * @param groups what those are: clusters or periods
 */
public record ErrorAccount(
    String label,
    String note,
    String assumption,
    int clusters,
    String groups,
    Set<Dependence> allowed,
    List<String> warnings) {
  /** For figures that are stated, and not estimated. */
  public static final ErrorAccount UNKNOWN = of("", "", "");

  /** A correlation between errors. */
  public enum Dependence {
    /** Any at all between the rows of a unit. */
    WITHIN_UNITS,
    /** One that dies out over time. */
    FADING,
    /** Any at all between units in one period. */
    ACROSS_UNITS
  }

  /** Errors that allow for no correlation. */
  public static ErrorAccount of(String label, String note, String assumption) {
    return new ErrorAccount(label, note, assumption, 0, "", Set.of(), List.of());
  }

  /** Errors that allow for any correlation within each of some clusters. */
  static ErrorAccount clustered(
      String label, String note, String by, int clusters, Set<Dependence> allowed) {
    String assumption =
        "The standard errors allow for heteroskedasticity and for any correlation between rows with"
            + " the same "
            + by
            + ". They need many such clusters.";
    return new ErrorAccount(label, note, assumption, clusters, "clusters", allowed, List.of());
  }

  public ErrorAccount allowing(Dependence dependence) {
    return new ErrorAccount(
        label, note, assumption, clusters, groups, Set.of(dependence), warnings);
  }

  public ErrorAccount warning(String warning) {
    return new ErrorAccount(
        label,
        note,
        assumption,
        clusters,
        groups,
        allowed,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList());
  }
}
