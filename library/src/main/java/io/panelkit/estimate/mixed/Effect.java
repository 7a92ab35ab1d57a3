package io.panelkit.estimate.mixed;

/** A predicted effect or coefficient of one group, with its standard error. */
public record Effect(String grouping, String group, String term, double value, double se) {}
