/** Answers Jupyter's requests where IJava departs from the messaging specification. */
@Internal
@NullMarked
package io.panelkit.kernel.protocol;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
