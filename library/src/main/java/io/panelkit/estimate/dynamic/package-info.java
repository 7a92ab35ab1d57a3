/** Dynamic models as moment systems: Arellano–Bond, Blundell–Bond and Anderson–Hsiao. */
@Internal
@NullMarked
package io.panelkit.estimate.dynamic;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
