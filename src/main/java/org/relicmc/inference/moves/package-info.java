/** Metropolis–Hastings moves, one a file, and their register. */
@NullMarked
package org.relicmc.inference.moves;

import org.jspecify.annotations.NullMarked;
