/** The panel vector autoregression, and what follows from its coefficients. */
@Internal
@NullMarked
package io.panelkit.estimate.var;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
