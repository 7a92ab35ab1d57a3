/** Explanations, diagnostics and sensitivity: what a fit says about itself when asked. */
@Internal
@NullMarked
package io.panelkit.explain;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
