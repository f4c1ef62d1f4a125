/** The library's supported classes; the packages below hold statistics that know no physics. */
@NullMarked
package org.relicmc.inference;

import org.jspecify.annotations.NullMarked;
