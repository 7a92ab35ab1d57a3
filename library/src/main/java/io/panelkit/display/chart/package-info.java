/**
 * Builds plots on XChart from plain arrays and labels, in one style. Values that are not finite are
 * left out. Large inputs are sampled or binned, and the plot says so.
 */
@Internal
@NullMarked
package io.panelkit.display.chart;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
