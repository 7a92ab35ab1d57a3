package io.panelkit.engine;

/**
 * A predicted effect or coefficient of one group, with its standard error.
 *
 * @param row one of the group's rows in the panel's index
 */
public record GroupEffect(
    String grouping, String group, int row, String term, double value, double se) {}
