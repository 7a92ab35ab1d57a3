/**
 * Every kind of standard error, one to a file. An estimator gives its {@link
 * io.panelkit.covariance.Influence}, and a kind turns that into a covariance.
 */
@Internal
@NullMarked
package io.panelkit.covariance;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
