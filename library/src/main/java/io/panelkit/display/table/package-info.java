/** The one table model, and its writers. All text in the model is plain; each writer escapes it. */
@Internal
@NullMarked
package io.panelkit.display.table;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
