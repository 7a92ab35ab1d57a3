/** Estimators that model the correlation within groups: mixed models and GEE. */
@Internal
@NullMarked
package io.panelkit.estimate.mixed;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
