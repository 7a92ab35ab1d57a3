/** Tables that describe a panel's shape and its variables. Nothing here fits a model. */
@Internal
@NullMarked
package io.panelkit.describe;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
