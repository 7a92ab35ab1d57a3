/** What the user asked for, as values: the model, its options, and how its terms are related. */
@Internal
@NullMarked
package io.panelkit.spec;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
