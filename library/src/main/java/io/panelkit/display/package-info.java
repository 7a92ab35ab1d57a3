/** What can be shown: reports, which are written in five formats, and plots. */
@NullMarked
package io.panelkit.display;

import org.jspecify.annotations.NullMarked;
