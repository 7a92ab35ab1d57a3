/** The specification that every estimator starts from. Each family has a package below this one. */
@Internal
@NullMarked
package io.panelkit.estimate;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
