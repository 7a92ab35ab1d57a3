/** The Jupyter kernel: IJava, with panelkit imported and its results rendered. */
@Internal
@NullMarked
package io.panelkit.kernel;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
