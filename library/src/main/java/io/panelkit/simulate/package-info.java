/** Seeded generators of panels with known coefficients, and Monte Carlo experiments on them. */
@NullMarked
package io.panelkit.simulate;

import org.jspecify.annotations.NullMarked;
