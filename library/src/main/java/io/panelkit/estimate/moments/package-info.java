/** Static models as moment systems: panel GMM, Arellano's estimators, and measurement error. */
@Internal
@NullMarked
package io.panelkit.estimate.moments;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
