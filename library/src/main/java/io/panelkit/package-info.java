/**
 * The DSL. A chain reads data, model, options, estimator:
 *
 * <pre>{@code
 * Panel.of(Datasets.psid()).dynamic().lags(2).gmm()
 * }</pre>
 */
@NullMarked
package io.panelkit;

import org.jspecify.annotations.NullMarked;
