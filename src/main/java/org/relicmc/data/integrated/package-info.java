/** The filtered cross-correlation of a pair, one number a period. */
@NullMarked
package org.relicmc.data.integrated;

import org.jspecify.annotations.NullMarked;
