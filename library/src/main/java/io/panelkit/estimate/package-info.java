/**
 * The estimators, one to a file and one family to a package. Each describes its problem to an
 * engine, and gives an account of itself.
 */
@Internal
@NullMarked
package io.panelkit.estimate;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
