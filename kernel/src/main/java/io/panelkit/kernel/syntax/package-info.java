/** Reads a cell's text: as tokens, which never fails, or as Java's own syntax trees. */
@Internal
@NullMarked
package io.panelkit.kernel.syntax;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
