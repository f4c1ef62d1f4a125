/** Finished runs and other samples, as they are drawn again and compared. */
@NullMarked
package org.relicmc.analysis.finished;

import org.jspecify.annotations.NullMarked;
