/** The estimators that transform an equation in levels and apply least squares or 2SLS to it. */
@Internal
@NullMarked
package io.panelkit.estimate.linear;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
