/** Writes the results that programs read: the JSON summaries and the densities. */
@NullMarked
package org.relicmc.io.results;

import org.jspecify.annotations.NullMarked;
