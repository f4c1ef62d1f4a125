/** The power in a detector's own channels. */
@NullMarked
package org.relicmc.data.autopower;

import org.jspecify.annotations.NullMarked;
