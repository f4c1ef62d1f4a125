/** Internal. The output folder: who owns it, and how files get into it whole. */
@NullMarked
package org.relicmc.output.folder;

import org.jspecify.annotations.NullMarked;
