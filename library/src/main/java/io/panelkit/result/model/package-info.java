/** The plain result that an estimator returns, and the inference that all results share. */
@Internal
@NullMarked
package io.panelkit.result.model;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
