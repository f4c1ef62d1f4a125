/** The cross-correlation of a pair in frequency segments. */
@NullMarked
package org.relicmc.data.segmented;

import org.jspecify.annotations.NullMarked;
