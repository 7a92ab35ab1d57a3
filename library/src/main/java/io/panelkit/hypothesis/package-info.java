/** Tests that refit a model, or set two fits against each other. */
@Internal
@NullMarked
package io.panelkit.hypothesis;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
