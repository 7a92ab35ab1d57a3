/** What can be shown: reports, which are written in eight formats, and plots. */
@NullMarked
package io.panelkit.display;

import org.jspecify.annotations.NullMarked;
