/**
 * Writes a document for Word and Excel. {@link io.panelkit.display.office.Typesetter} sets it on a
 * page once, and the writers of .docx and .rtf only spell that page out.
 */
@Internal
@NullMarked
package io.panelkit.display.office;

import io.panelkit.base.Internal;
import org.jspecify.annotations.NullMarked;
