/**
 * Weighted least squares and 2SLS, with absorbed effects. An equation is compressed to a triangle
 * in one pass over its rows, and every regression among its columns is solved from that.
 */
@Internal
@NullMarked
package io.panelkit.engine.leastsquares;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
