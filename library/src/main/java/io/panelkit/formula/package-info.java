/** The formula language, and the expressions of {@code with} and {@code where}. It sees no data. */
@Internal
@NullMarked
package io.panelkit.formula;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
