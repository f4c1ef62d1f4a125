/** The B modes of the microwave background, which see the primordial tensor power. */
@NullMarked
package org.relicmc.data.cmb;

import org.jspecify.annotations.NullMarked;
