/** Times the public DSL on simulated panels. {@code bench/run.py} drives it, and the peers. */
@NullMarked
package io.panelkit.bench;

import org.jspecify.annotations.NullMarked;
