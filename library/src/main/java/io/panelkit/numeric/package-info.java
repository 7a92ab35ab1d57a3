/** Rank-aware solves, distributions, and sums over units that give the same bits on any cores. */
@Internal
@NullMarked
package io.panelkit.numeric;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
