/** Estimators in which each unit has coefficients of its own. */
@Internal
@NullMarked
package io.panelkit.estimate.heterogeneous;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
