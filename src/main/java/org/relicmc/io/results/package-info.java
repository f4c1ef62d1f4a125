/** The results that programs read, and the reading back of a finished run. */
@NullMarked
package org.relicmc.io.results;

import org.jspecify.annotations.NullMarked;
