/**
 * Models of the dependence within groups: linear mixed models, GEE and Swamy's random coefficients.
 */
@Internal
@NullMarked
package io.panelkit.estimate.mixed;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
