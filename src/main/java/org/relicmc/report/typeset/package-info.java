/** Lines of text with a little mathematics, in a font that PDFs embed. */
@NullMarked
package org.relicmc.report.typeset;

import org.jspecify.annotations.NullMarked;
