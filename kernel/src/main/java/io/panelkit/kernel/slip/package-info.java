/** Plain answers to what does not compile, and notes on what compiles but is probably not meant. */
@Internal
@NullMarked
package io.panelkit.kernel.slip;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
