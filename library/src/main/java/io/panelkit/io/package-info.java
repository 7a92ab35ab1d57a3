/** Reads users' files into Tablesaw tables, and reshapes wide tables to long. */
@Internal
@NullMarked
package io.panelkit.io;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
