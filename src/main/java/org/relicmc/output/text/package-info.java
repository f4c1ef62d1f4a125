/** Internal. The text formats that results are written in. */
@NullMarked
package org.relicmc.output.text;

import org.jspecify.annotations.NullMarked;
