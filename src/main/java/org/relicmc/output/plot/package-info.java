/** Internal. Pictures. */
@NullMarked
package org.relicmc.output.plot;

import org.jspecify.annotations.NullMarked;
