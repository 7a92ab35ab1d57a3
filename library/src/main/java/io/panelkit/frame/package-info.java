/** The panel index, the values of expressions on it, and estimation samples of numeric columns. */
@Internal
@NullMarked
package io.panelkit.frame;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
