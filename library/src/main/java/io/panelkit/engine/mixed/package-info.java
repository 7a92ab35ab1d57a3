/**
 * The profiled likelihood of a linear mixed model, its maximum, and the effects that it predicts.
 */
@Internal
@NullMarked
package io.panelkit.engine.mixed;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
