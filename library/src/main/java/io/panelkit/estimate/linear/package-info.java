/**
 * The static estimators. Each transforms an equation in levels, reduces it to a small triangle in
 * one pass over the rows, and solves least squares there. A second pass gives robust errors.
 */
@Internal
@NullMarked
package io.panelkit.estimate.linear;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
