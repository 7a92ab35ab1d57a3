/**
 * The one linear GMM engine. An estimator describes its equations and instruments as a {@link
 * io.panelkit.estimate.gmm.MomentSystem}; the engine sums over units, solves and tests.
 */
@Internal
@NullMarked
package io.panelkit.engine.gmm;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
