package io.panelkit.result.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The choices behind a fit that its coefficients do not show, for a comparison of fits to state.
 *
 * @param effects the columns that have a fixed effect for each level, as in {@code id} or {@code
 *     state:year}
 * @param trends the column that has a linear trend for each level
 * @param errors the kind of standard errors, as in "Clustered by id"; empty if it is unknown
 * @param weights the column that weights the rows
 * @param dropped the regressors that have no coefficient
 */
public record Setup(
    List<String> effects,
    @Nullable String trends,
    String errors,
    @Nullable String weights,
    List<String> dropped) {
  public static final Setup UNKNOWN = new Setup(List.of(), null, "", null, List.of());
}
