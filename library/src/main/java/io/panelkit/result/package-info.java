/** What a fit reports: estimates, tests as values, and comparisons. */
@NullMarked
package io.panelkit.result;

import org.jspecify.annotations.NullMarked;
