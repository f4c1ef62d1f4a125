/** Reads and writes tables of numbers, in text and in NumPy archives. */
@NullMarked
package org.relicmc.io.table;

import org.jspecify.annotations.NullMarked;
