/** Help and completion, drawn from the library's Javadoc and the manual's pages in the jar. */
@Internal
@NullMarked
package io.panelkit.kernel.help;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
