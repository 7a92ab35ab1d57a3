/** The exception and the options that users name. Every layer can see them. */
@NullMarked
package io.panelkit.base;

import org.jspecify.annotations.NullMarked;
