/** Reads run files and priors, and writes the resolved settings. */
@NullMarked
package org.relicmc.io.runfile;

import org.jspecify.annotations.NullMarked;
