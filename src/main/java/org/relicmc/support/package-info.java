/** Errors, limits, units, seeds, threads, and numbers as text. */
@NullMarked
package org.relicmc.support;

import org.jspecify.annotations.NullMarked;
