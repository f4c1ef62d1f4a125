/** Figures, and the layer over Java2D that draws them. */
@NullMarked
package org.relicmc.report.plot;

import org.jspecify.annotations.NullMarked;
