package io.panelkit.result.model;

import java.util.List;
import java.util.Map;

/**
 * What the terms that have no coefficient do to the meaning of the others.
 *
 * @param bases each base level, named as its term would be, and its factor
 * @param carriers for each regressor that was dropped as collinear, those that span it. Their
 *     coefficients hold its effect too
 */
public record Omissions(Map<String, String> bases, Map<String, List<String>> carriers) {
  public static final Omissions NONE = new Omissions(Map.of(), Map.of());
}
