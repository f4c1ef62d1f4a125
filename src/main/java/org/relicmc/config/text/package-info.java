/** Internal. The one text decoder and the one table reader. */
@NullMarked
package org.relicmc.config.text;

import org.jspecify.annotations.NullMarked;
