/** Runs cells on JShell, with variables that behave as they do in Python and R. */
@Internal
@NullMarked
package io.panelkit.kernel.cell;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
