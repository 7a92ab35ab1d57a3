/**
 * Renders any account, and holds the explanations and checklists that all the estimators of an
 * engine share. It names no estimator.
 */
@Internal
@NullMarked
package io.panelkit.explain;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
