/** What the kinds of data share, and their register; each kind has a package below. */
@NullMarked
package org.relicmc.data;

import org.jspecify.annotations.NullMarked;
