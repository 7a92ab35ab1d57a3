/**
 * What an estimator is, and what all of them share. Each package below this one solves one kind of
 * problem, for the estimators that describe it.
 */
@Internal
@NullMarked
package io.panelkit.engine;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
